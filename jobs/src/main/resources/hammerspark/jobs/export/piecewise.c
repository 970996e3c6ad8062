/* Straight lines between the values c, which are evenly spaced over [-1, 1]. */
static real piecewise(const real *c, int terms, real x)
{
    real position = (x + 1) / 2 * (terms - 1);
    int first = position < terms - 2 ? (int)position : terms - 2;
    return c[first] + (position - first) * (c[first + 1] - c[first]);
}
