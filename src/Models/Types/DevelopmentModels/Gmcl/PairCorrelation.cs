namespace Bondy.Models.Types.DevelopmentModels.Gmcl;

/// <summary>A correlation, from its inverse hyperbolic tangent.</summary>
internal readonly struct PairCorrelation
{
    public PairCorrelation(double atanh)
    {
        var half = Math.Exp(atanh) / 2;
        Cosh = half + (0.25 / half);
        Sinh = half - (0.25 / half);
    }

    public double Cosh { get; }

    public double Sinh { get; }

    /// <summary>The LKJ log density with its Jacobian, and the normalising terms of the pairs that share it.</summary>
    public double LogDensity(double shape, int pairs, ref double byAtanh)
    {
        var power = pairs - (2 * shape);
        byAtanh += power * Sinh / Cosh;
        return power * Math.Log(Cosh);
    }
}
