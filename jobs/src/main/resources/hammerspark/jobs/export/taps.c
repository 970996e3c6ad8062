/* Shifts x into the past, and returns the sum of g[k] past[k]. */
static real taps(const real *g, long count, real *past, real x)
{
    real y = 0;
    for (long k = count - 1; k > 0; k--) {
        past[k] = past[k - 1];
        y += g[k] * past[k];
    }
    past[0] = x;
    return y + g[0] * x;
}
