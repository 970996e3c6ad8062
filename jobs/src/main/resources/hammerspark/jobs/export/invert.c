/* Finds where a curve that rises from `from` to `to` takes a value, by a fixed number of halvings. */
static real invert(real (*curve)(real), real from, real to, real value)
{
    for (int halving = 0; halving < 54; halving++) {
        real middle = from + (to - from) / 2;
        if (curve(middle) < value) {
            from = middle;
        } else {
            to = middle;
        }
    }
    return from + (to - from) / 2;
}
