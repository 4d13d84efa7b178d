using Bondy.Models.Numerics;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.ForecastModels.Ssm;

/// <summary>An origin as SSM's density sees it.</summary>
/// <param name="Index">Its period.</param>
/// <param name="LogRatio">Zero for a loss ratio of zero or less, whose <paramref name="Volume"/> is zero too.</param>
/// <param name="Volume">Over its variance, this is about the precision that it gives its log level.</param>
/// <param name="Smallness">One over the root of its used-up premium.</param>
/// <param name="Error">The variance of the log of its measurement; zero if it is taken as exact.</param>
internal readonly record struct SsmOrigin(
    int Index,
    double Weight,
    double LogRatio,
    double Volume,
    double Smallness,
    double Error
);

/// <summary>
/// What SSM's chains share. The parameters are the terms in use, each period's log level, and the true loss ratio of
/// each origin that is measured with error.
/// </summary>
internal sealed class SsmShape
{
    // Draws that differ by less than this share of their mean differ by rounding.
    private const double LeastError = 1e-6;

    public SsmShape(SsmOptions options, LossRatioSeries series, PriorSet priors)
    {
        Options = options;
        Periods = series.Length;
        Ratios = options.PriorOnly ? [] : series.Ratios;
        Origins = [.. Ratios.Select(Describe)];
        Priors = [.. SsmPriors.Terms.Select(priors.Normal)];
        Start = new NormalPrior(priors[SsmPriors.StartLocation], priors[SsmPriors.StartScale]);
        Terms = [.. SsmPriors.Terms.Index().Where(term => IsInUse(term.Item)).Select(term => term.Index)];
        Names =
        [
            .. Terms.Select(term => SsmPriors.Terms[term]),
            .. Enumerable.Range(0, Periods).Select(SsmModel.Eta),
            .. Origins.Where(origin => origin.Error > 0).Select(origin => $"true_lr_{origin.Index + 1}"),
        ];

        var positive = Array.FindAll(Origins, origin => origin.Volume > 0);
        foreach (var (before, after) in positive.Zip(positive.Skip(1)))
        {
            PairWeight += before.Weight;
            LogsBefore += before.Weight * before.LogRatio;
            LogsAfter += before.Weight * after.LogRatio;
        }

        if (PairWeight > 0)
        {
            MeanSmallness = positive.Average(origin => origin.Smallness);
            SquaredLevel = Math.Exp(2 * positive.Average(origin => origin.LogRatio));
        }
    }

    public SsmOptions Options { get; }

    public int Periods { get; }

    public IReadOnlyList<UltimateRatio> Ratios { get; }

    public SsmOrigin[] Origins { get; }

    /// <summary>One for each of <see cref="SsmPriors.Terms"/>.</summary>
    public NormalPrior[] Priors { get; }

    public NormalPrior Start { get; }

    /// <summary>The places in <see cref="SsmPriors.Terms"/> of those that are sampled.</summary>
    public int[] Terms { get; }

    public List<string> Names { get; }

    // What the target's approximation needs: weighted sums over neighbouring origins, and a typical origin.
    public double PairWeight { get; }

    public double LogsBefore { get; }

    public double LogsAfter { get; }

    public double MeanSmallness { get; }

    public double SquaredLevel { get; } = 1;

    private bool IsInUse(string term) =>
        term switch
        {
            SsmPriors.Target or SsmPriors.Reversion => Options.IncludeMeanReversion,
            SsmPriors.Momentum => Options.IncludeMomentum,
            _ => true,
        };

    private SsmOrigin Describe(UltimateRatio ratio)
    {
        var smallness = 1 / Math.Sqrt(Options.UseCapeCod ? ratio.Used : ratio.Premium);
        if (ratio.Mean <= 0)
        {
            return new SsmOrigin(ratio.Index, ratio.Weight, LogRatio: 0, Volume: 0, smallness, Error: 0);
        }

        var variation = Options.UseMeasurementError ? ratio.Sd / ratio.Mean : 0;
        return new SsmOrigin(
            ratio.Index,
            ratio.Weight,
            Math.Log(ratio.Mean),
            ratio.Weight * ratio.Mean * ratio.Mean,
            smallness,
            variation > LeastError ? LaneMath.LogOnePlus(variation * variation) : 0
        );
    }
}
