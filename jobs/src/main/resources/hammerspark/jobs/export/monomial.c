/* The sum of c[k] x^k. */
static real monomial(const real *c, int terms, real x)
{
    real sum = 0;
    for (int k = terms - 1; k >= 0; k--) {
        sum = sum * x + c[k];
    }
    return sum;
}
