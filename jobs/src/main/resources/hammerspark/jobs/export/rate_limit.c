/* The position follows x, but by no more than the largest move in each sample. */
static double rate_limit(double position, double largest_move, double x)
{
    return x > position + largest_move ? position + largest_move : x < position - largest_move ? position - largest_move : x;
}
