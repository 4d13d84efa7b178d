using System.Text.Json;
using Bondy.Models.Data;
using Bondy.Models.Priors;
using MathNet.Numerics.LinearAlgebra;

namespace Bondy.Models.Types.DevelopmentModels.ChainLadder;

/// <summary>How one line's annual log factors, from lag 0 on, vary from book to book.</summary>
internal sealed record LineFactors(int Books, double[] Means, double[] Scales, double[][] Correlations)
{
    // Past the data, each year keeps this much of the last one's mean, and of its departure from it.
    private const double LaterDecay = 0.8;
    private const double LaterCorrelation = 0.5;

    /// <summary>
    /// The prior of any links' log factors. Each takes its share of the years that it overlaps. Within a year the log
    /// factor accrues as a Brownian bridge, so a year's parts are free to differ and still add up to the year's prior.
    /// </summary>
    public (Vector<double> Means, Matrix<double> Covariance) Restate(IReadOnlyList<Link> links)
    {
        var years = Math.Max(Means.Length, (int)Math.Ceiling(links[^1].To / 12));
        var last = Means.Length - 1;
        var means = CreateVector.Dense(years, year => Means[Known(year)] * Math.Pow(LaterDecay, year - Known(year)));
        var annual = CreateMatrix.Dense(years, years, Covariance);
        var shares = CreateMatrix.Dense(links.Count, years, (link, year) =>
            new Link(12 * year, 12 * (year + 1)).Share(links[link].From, links[link].To)
        );
        var bridges = means.PointwisePower(2) + annual.Diagonal();
        var within = CreateMatrix.DenseOfDiagonalVector(shares * bridges);
        var between = shares * (annual - CreateMatrix.DenseOfDiagonalVector(bridges)) * shares.Transpose();
        return (shares * means, between + within);

        int Known(int year) => Math.Min(year, last);

        double Covariance(int one, int other) =>
            Scales[Known(one)]
            * Scales[Known(other)]
            * Correlations[Known(one)][Known(other)]
            * Math.Pow(LaterCorrelation, Math.Abs(one - Known(one) - (other - Known(other))));
    }
}

/// <summary>ChainLadder's industry priors: the file factors.json of a version, by loss and then by line.</summary>
internal sealed record FactorPriors(
    string Version,
    string Data,
    string Credit,
    string Method,
    IReadOnlyDictionary<string, SortedDictionary<string, LineFactors>> Losses
)
{
    public const string FileName = "factors";

    private static readonly Lazy<IReadOnlyList<FactorPriors>> Embedded = new(() =>
        [
            .. typeof(FactorPriors)
                .Assembly.GetManifestResourceNames()
                .Where(name => name.EndsWith(FileName, StringComparison.Ordinal))
                .Select(Read),
        ]
    );

    public static LineFactors For(ChosenPriors chosen, LossDefinition loss)
    {
        var priors = Embedded.Value.FirstOrDefault(set => set.Version == chosen.Version)
            ?? throw InputException.Option(
                "informed_priors_version",
                $"is {chosen.Version}, which has no priors for ChainLadder. Leave it out."
            );
        var line = priors.Losses[loss.Word()][chosen.Line.Proxy ?? chosen.Code];
        var widening = chosen.Line.Proxy is null ? 1 : IndustryPriors.ProxyWidening;
        return line with { Scales = Array.ConvertAll(line.Scales, scale => widening * scale) };
    }

    private static FactorPriors Read(string resource)
    {
        using var file = typeof(FactorPriors).Assembly.GetManifestResourceStream(resource) ?? Stream.Null;
        return JsonSerializer.Deserialize<FactorPriors>(file, IndustryPriors.FileOptions)
            ?? throw new InvalidDataException(resource);
    }
}
