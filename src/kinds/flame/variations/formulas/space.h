/* Variations of Apophysis that are made for three dimensions. */

/* For one that moves only z: in a sum it adds nothing to x and y, and elsewhere it leaves them. */
FORMULA vec2 unmoved(term p)
{
    return scaled(point_of(p), p.is_summed ? 0.0F : 1.0F / p.w);
}

SOURCE v_zblur(term p UNUSED)
{
    return v2(0.0F, 0.0F);
}

DEPTH z_zblur(term p)
{
    return bell(p);
}

SOURCE v_ztranslate(term p UNUSED)
{
    return v2(0.0F, 0.0F);
}

DEPTH z_ztranslate(term p UNUSED)
{
    return 1.0F;
}

VARIATION v_zscale(term p)
{
    return unmoved(p);
}

VARIATION v_zcone(term p)
{
    return unmoved(p);
}

DEPTH z_zcone(term p)
{
    return p.r;
}

/* It acts on the whole sum: see cg_flame_map_played_terms. */
VARIATION v_flatten(term p)
{
    return unmoved(p);
}

DEPTH z_flatten(term p UNUSED)
{
    return 0.0F;
}

/* The weight of these two is their angle, in quarter turns. So this undoes it as a factor. */
FORMULA vec2 turned_by_weight(term p, real u, real v)
{
    return times(v2(u, v), from_polar(1.0F / p.w, 0.5F * PI * p.w));
}

VARIATION v_rotate_x(term p)
{
    return v2(p.x / p.w, turned_by_weight(p, p.z, p.y).y);
}

DEPTH z_rotate_x(term p)
{
    return turned_by_weight(p, p.z, p.y).x;
}

VARIATION v_rotate_y(term p)
{
    return v2(turned_by_weight(p, p.x, p.z).x, p.y / p.w);
}

DEPTH z_rotate_y(term p)
{
    return turned_by_weight(p, p.x, p.z).y;
}

SOURCE v_blur3d(term p)
{
    return from_polar(bell(p) * r_sin(PI * chance(p, 1)), TAU * chance(p, 0));
}

DEPTH z_blur3d(term p)
{
    return bell(p) * r_cos(PI * chance(p, 1));
}

VARIATION v_spherical3d(term p)
{
    return scaled(point_of(p), 1.0F / (p.rr + p.z * p.z + EPS));
}

DEPTH z_spherical3d(term p)
{
    return p.z / (p.rr + p.z * p.z + EPS);
}

/* An inversion in the unit sphere, a move by (cx, -cy, cz), and the inversion again. */
FORMULA real curl_divisor(term p, real cx, real cy, real cz)
{
    return 1.0F + 2.0F * (cx * p.x - cy * p.y + cz * p.z) +
           (cx * cx + cy * cy + cz * cz) * (p.rr + p.z * p.z);
}

VARIATION v_curl3d(term p, real cx OR(0), real cy OR(0), real cz OR(0))
{
    return scaled(plus(point_of(p), scaled(v2(cx, -cy), p.rr + p.z * p.z)),
                  1.0F / curl_divisor(p, cx, cy, cz));
}

DEPTH z_curl3d(term p, real cx, real cy, real cz)
{
    return (p.z + cz * (p.rr + p.z * p.z)) / curl_divisor(p, cx, cy, cz);
}

/* The factor that takes the point, once z is divided by |power|, to that root of its distance. */
FORMULA real root_factor(term p, real power)
{
    return r_pow(p.rr + p.z * p.z / (power * power), 0.5F / power - 0.5F);
}

VARIATION v_julia3d(term p, real power OR(2))
{
    return from_polar(p.r * root_factor(p, power), root_angle(p, argument(p), power));
}

DEPTH z_julia3d(term p, real power)
{
    return p.z / r_abs(power) * root_factor(p, power);
}

/* julian, with z scaled as much as the plane is at that point. */
VARIATION v_julia3dz(term p, real power OR(2))
{
    return from_polar(r_pow(p.rr, 0.5F / power), root_angle(p, argument(p), power));
}

DEPTH z_julia3dz(term p, real power)
{
    return p.z * r_pow(p.rr, 0.5F / power) / (p.r * r_abs(power) + EPS);
}
