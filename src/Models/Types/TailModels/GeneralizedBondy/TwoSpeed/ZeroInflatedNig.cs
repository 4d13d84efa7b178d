using Bondy.Models.Numerics;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>
/// A change in loss that is either nothing at all or normal-inverse Gaussian (NIG; Barndorff-Nielsen, 1997).
/// </summary>
/// <param name="Variance">Leaving aside whether it moves.</param>
/// <param name="Chance">That it moves.</param>
internal readonly record struct ZeroInflatedNig(double Mean, double Variance, double Chance, double Shape)
{
    public double WholeVariance => Variance + (Mean * Mean * (1 - Chance) / Chance);

    /// <summary>For no change it is the log of a probability.</summary>
    public double LogDensity(double amount) =>
        amount == 0 && Chance < 1
            ? Math.Log(1 - Chance)
            : Math.Log(Chance) + NormalInverseGaussian.LogDensity(amount, Mean / Chance, Variance / Chance, Shape);

    public double Draw(RandomSource random)
    {
        var overChance = 1 / Chance;
        var amount = NormalInverseGaussian.Draw(Mean * overChance, Variance * overChance, Shape, random);
        return random.NextUniform() < Chance ? amount : 0;
    }
}
