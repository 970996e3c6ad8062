/* The position stays put until x is half a width away, and is then dragged along. */
static real backlash(real position, real half_width, real x)
{
    return position < x - half_width ? x - half_width : position > x + half_width ? x + half_width : position;
}
