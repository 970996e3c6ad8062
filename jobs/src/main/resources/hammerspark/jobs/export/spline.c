/* Cubic B-splines on even knots over [-1, 1]. Four of them are not zero at any x. */
static real spline(const real *c, int terms, real x)
{
    real position = (x + 1) / 2 * (terms - 3);
    int first = position < terms - 4 ? (int)position : terms - 4;
    real s = position - first, r = 1 - s;
    return (c[first] * r * r * r + c[first + 1] * (4 + 3 * s * s * (s - 2))
            + c[first + 2] * (4 + 3 * r * r * (r - 2)) + c[first + 3] * s * s * s) / 6;
}
