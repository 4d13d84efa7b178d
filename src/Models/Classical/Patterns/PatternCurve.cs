namespace Bondy.Models;

public enum PatternCurve
{
    Exponential,
    Pareto,
    DoubleExponential,
}
