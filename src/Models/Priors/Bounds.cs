namespace Bondy.Models.Priors;

/// <summary>The values that a user may give a prior key.</summary>
internal readonly record struct Bounds(double Least, double Most)
{
    private const double Largest = 1e6;

    public static Bounds Any => new(-Largest, Largest);

    public static Bounds NotNegative => new(0, Largest);

    public static Bounds Scale => new(1e-6, Largest);

    public static Bounds Log => new(-10, 10);

    public static Bounds Correlation => new(-0.999999, 0.999999);
}
