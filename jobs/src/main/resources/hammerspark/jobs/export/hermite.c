/* The sum of c[k] He[k](x), with He[k + 1] = x He[k] - k He[k - 1], by Clenshaw's rule. */
static real hermite(const real *c, int terms, real x)
{
    real later = 0, sum = 0;
    for (int k = terms - 1; k >= 0; k--) {
        real next = c[k] + x * sum - (k + 1) * later;
        later = sum;
        sum = next;
    }
    return sum;
}
