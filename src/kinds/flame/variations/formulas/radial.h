/* Variations that change a point's distance from the origin, or turn it about there. */

VARIATION v_blob(term p, real low OR(0), real high OR(1), real waves OR(1))
{
    return scaled(point_of(p), low + (high - low) * (0.5F + 0.5F * r_sin(waves * bearing(p))));
}

VARIATION v_fan2(term p, real x OR(0), real y OR(0))
{
    return swapped(from_polar(p.r, fan_angle(bearing(p), PI * (x * x + EPS), y)));
}

VARIATION v_rings2(term p, real val OR(0))
{
    real gap = val * val + EPS;
    real radius = r_remainder(p.r + gap, 2.0F * gap) - gap + p.r * (1.0F - gap);
    return scaled(point_of(p), radius / p.r);
}

VARIATION v_ngon(term p, real sides OR(5), real power OR(3), real circle OR(1), real corners OR(2))
{
    real sectors = argument(p) * sides / TAU;
    /* With negative sides, flam3 measures from the farther of the two middles. */
    real past = sectors - r_floor(sectors);
    real off_middle = (past - ((past - 0.5F) * sides > 0.0F ? 1.0F : 0.0F)) * TAU / sides;
    real outline = circle + corners * (1.0F / (r_cos(off_middle) + EPS) - 1.0F);
    return scaled(point_of(p), outline / (r_pow(p.rr, 0.5F * power) + EPS));
}

VARIATION v_disc2(term p, real rot OR(0), real twist OR(0))
{
    real growth = 1.0F + twist - r_clamp(twist, -TAU, TAU);
    vec2 offset = scaled(v2(r_cos(twist) - 1.0F, r_sin(twist)), growth);
    return scaled(plus(swapped(from_polar(1.0F, rot * PI * (p.x + p.y))), offset), bearing(p) / PI);
}

/* Gielis's superformula. */
VARIATION v_super_shape(term p, real rnd OR(0), real m OR(0), real n1 OR(1), real n2 OR(1),
                        real n3 OR(1), real holes OR(0))
{
    vec2 lobe = from_polar(1.0F, 0.25F * (m * argument(p) + PI));
    real outline = r_pow(r_pow(r_abs(lobe.x), n2) + r_pow(r_abs(lobe.y), n3), -1.0F / n1);
    return scaled(point_of(p), (rnd * chance(p, 0) + (1.0F - rnd) * p.r - holes) * outline / p.r);
}

VARIATION v_flower(term p, real petals OR(0), real holes OR(0))
{
    return scaled(point_of(p), (chance(p, 0) - holes) * r_cos(petals * argument(p)) / p.r);
}

VARIATION v_conic(term p, real eccentricity OR(1), real holes OR(0))
{
    return scaled(point_of(p), (chance(p, 0) - holes) * eccentricity / (p.r + eccentricity * p.x));
}

VARIATION v_epispiral(term p, real n OR(6), real thickness OR(0), real holes OR(1))
{
    real reach = thickness == 0.0F ? 1.0F : thickness * chance(p, 0);
    return scaled(point_of(p), (reach / r_cos(n * argument(p)) - holes) / p.r);
}

VARIATION v_butterfly(term p)
{
    vec2 tall = v2(p.x, 2.0F * p.y);
    return scaled(tall, 4.0F * r_sqrt(r_abs(p.x * p.y) / (3.0F * PI * (norm(tall) + EPS))));
}

/* Turns a disc of radius w, and pushes the rest away. Only Fractorium weights the offset. */
VARIATION v_lazysusan(term p, real spin OR(0), real space OR(0), real twist OR(0), real x OR(0),
                      real y OR(0))
{
    vec2 z = v2(p.x - x, p.y + y);
    real radius = r_sqrt(norm(z));
    vec2 moved = either(radius < p.w, times(z, from_polar(1.0F, spin + twist * (p.w - radius))),
                        scaled(z, 1.0F + space / radius));
    return plus(moved, scaled(v2(x, -y), p.is_fractorium ? 1.0F : 1.0F / p.w));
}

VARIATION v_loonie(term p)
{
    real inside = p.w * p.w / p.rr - 1.0F;
    return scaled(point_of(p), r_sqrt(inside > 0.0F ? inside : 1.0F));
}

VARIATION v_scry(term p)
{
    return scaled(point_of(p), 1.0F / (p.r * (p.w * p.rr + 1.0F)));
}

VARIATION v_wedge(term p, real angle OR(0), real hole OR(0), real count OR(1), real swirl OR(0))
{
    return from_polar(p.r + hole, wedge_angle(argument(p) + swirl * p.r, angle, count));
}

VARIATION v_wedge_sph(term p, real angle OR(0), real hole OR(0), real count OR(1), real swirl OR(0))
{
    real radius = 1.0F / (p.r + EPS);
    return from_polar(radius + hole, wedge_angle(argument(p) + swirl * radius, angle, count));
}

VARIATION v_whorl(term p, real inside OR(0), real outside OR(0))
{
    return times(point_of(p), from_polar(1.0F, (p.r < p.w ? inside : outside) / (p.w - p.r)));
}

VARIATION v_hemisphere(term p)
{
    return scaled(point_of(p), 1.0F / r_sqrt(p.rr + 1.0F));
}

DEPTH z_hemisphere(term p)
{
    return 1.0F / r_sqrt(p.rr + 1.0F);
}

VARIATION v_twoface(term p)
{
    return scaled(point_of(p), p.x > 0.0F ? 1.0F / p.rr : 1.0F);
}

/* The offset is not weighted. */
VARIATION v_circlecrop(term p, real radius OR(1), real x OR(0), real y OR(0),
                       real scatter_area OR(0), real zero OR(1))
{
    vec2 z = v2(p.x - x, p.y - y);
    real away = r_sqrt(norm(z));
    real rim = radius + 0.5F * chance(p, 0) * r_clamp(scatter_area, -1.0F, 1.0F);
    vec2 kept = plus(scaled(z, away > radius ? rim / away : 1.0F), v2(x / p.w, y / p.w));
    return scaled(kept, away > radius ? (zero != 0.0F ? 0.0F : 1.0F) : 1.0F);
}
