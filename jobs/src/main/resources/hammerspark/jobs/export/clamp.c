static real clamp(real x)
{
    return x > -1 ? (x < 1 ? x : 1) : -1;
}
