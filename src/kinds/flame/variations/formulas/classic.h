/* The variations of Draves and Reckase's paper that are functions of the point alone. */

VARIATION v_linear(term p)
{
    return point_of(p);
}

VARIATION v_sinusoidal(term p)
{
    return v2(r_sin(p.x), r_sin(p.y));
}

VARIATION v_spherical(term p)
{
    return scaled(point_of(p), 1.0F / (p.rr + EPS));
}

VARIATION v_swirl(term p)
{
    return times(point_of(p), swapped(from_polar(1.0F, p.rr)));
}

VARIATION v_horseshoe(term p)
{
    return scaled(times(point_of(p), point_of(p)), 1.0F / (p.r + EPS));
}

VARIATION v_polar(term p)
{
    return v2(bearing(p) / PI, p.r - 1.0F);
}

VARIATION v_handkerchief(term p)
{
    return scaled(v2(r_sin(bearing(p) + p.r), r_cos(bearing(p) - p.r)), p.r);
}

VARIATION v_heart(term p)
{
    return conjugate(swapped(from_polar(p.r, bearing(p) * p.r)));
}

VARIATION v_disc(term p)
{
    return swapped(from_polar(bearing(p) / PI, PI * p.r));
}

VARIATION v_spiral(term p)
{
    real inverse = 1.0F / (p.r + EPS);
    return scaled(v2(p.y * inverse + r_sin(p.r), p.x * inverse - r_cos(p.r)), inverse);
}

VARIATION v_hyperbolic(term p)
{
    return v2(p.x / (p.r * (p.r + EPS)), p.y);
}

VARIATION v_diamond(term p)
{
    return scaled(v2(p.x * r_cos(p.r), p.y * r_sin(p.r)), 1.0F / p.r);
}

VARIATION v_ex(term p)
{
    real s = r_sin(bearing(p) + p.r);
    real c = r_cos(bearing(p) - p.r);
    return scaled(v2(s * s * s + c * c * c, s * s * s - c * c * c), p.r);
}

VARIATION v_bent(term p)
{
    return v2(p.x * (p.x < 0.0F ? 2.0F : 1.0F), p.y * (p.y < 0.0F ? 0.5F : 1.0F));
}

VARIATION v_fisheye(term p)
{
    return scaled(swapped(point_of(p)), 2.0F / (p.r + 1.0F));
}

VARIATION v_eyefish(term p)
{
    return scaled(point_of(p), 2.0F / (p.r + 1.0F));
}

VARIATION v_exponential(term p)
{
    return c_exp(v2(p.x - 1.0F, PI * p.y));
}

VARIATION v_power(term p)
{
    return scaled(swapped(point_of(p)), r_pow(p.r, p.x / p.r - 1.0F));
}

VARIATION v_cosine(term p)
{
    return c_cos(v2(PI * p.x, p.y));
}

VARIATION v_bubble(term p)
{
    return scaled(point_of(p), 4.0F / (p.rr + 4.0F));
}

DEPTH z_bubble(term p)
{
    return 8.0F / (p.rr + 4.0F) - 1.0F;
}

VARIATION v_cylinder(term p)
{
    return v2(r_sin(p.x), p.y);
}

DEPTH z_cylinder(term p)
{
    return r_cos(p.x);
}

VARIATION v_tangent(term p)
{
    return scaled(v2(r_sin(p.x), r_sin(p.y)), 1.0F / r_cos(p.y));
}

VARIATION v_secant2(term p)
{
    real c = r_cos(p.w * p.r);
    return v2(p.x, 1.0F / c - r_sign(c));
}

VARIATION v_cross(term p)
{
    real gap = (p.x - p.y) * (p.x + p.y);
    return scaled(point_of(p), 1.0F / r_sqrt(gap * gap + EPS));
}

/* These four take their parameters from the map's affine part. */

/* Still shorter waves are noise, but a float would lose their phase and make them flat. */
VARIATION v_waves(term p)
{
    return v2(p.x + p.b * r_sin(p.y / r_max(p.e * p.e, 3e-5F)),
              p.y + p.d * r_sin(p.x / r_max(p.f * p.f, 3e-5F)));
}

VARIATION v_popcorn(term p)
{
    return v2(p.x + p.e * r_sin(r_tan(3.0F * p.y)), p.y + p.f * r_sin(r_tan(3.0F * p.x)));
}

VARIATION v_rings(term p)
{
    real gap = p.e * p.e + EPS;
    real radius = r_remainder(p.r + gap, 2.0F * gap) - gap + p.r * (1.0F - gap);
    return scaled(swapped(point_of(p)), radius / p.r);
}

VARIATION v_fan(term p)
{
    return from_polar(p.r, fan_angle(bearing(p), PI * (p.e * p.e + EPS), p.f));
}
