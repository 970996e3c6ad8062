/* Keeps u if it is a finite number, and returns the last one that was. */
static real hold(real *last, real u)
{
    return *last = u - u == 0 ? u : *last;
}
