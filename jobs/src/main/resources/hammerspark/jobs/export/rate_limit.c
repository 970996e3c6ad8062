/* The position follows x, but by no more than the largest move in each sample. */
static real rate_limit(real position, real largest_move, real x)
{
    return x > position + largest_move ? position + largest_move : x < position - largest_move ? position - largest_move : x;
}
