/* The sum of c[k] P[k](x), with (k + 1) P[k + 1] = (2k + 1) x P[k] - k P[k - 1]. */
static real legendre(const real *c, int terms, real x)
{
    real before = 0, now = 1, sum = 0;
    for (int k = 0; k < terms; k++) {
        real next = ((2 * k + 1) * x * now - k * before) / (k + 1);
        sum += c[k] * now;
        before = now;
        now = next;
    }
    return sum;
}
