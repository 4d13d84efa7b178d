using Bondy.Models.Data;
using Bondy.Models.Numerics;
using Bondy.Models.Summaries;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Factors;
using Bondy.Sampler;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>
/// The over-dispersed Poisson bootstrap of England and Verrall (2002): scaled Pearson residuals, resampled, with
/// gamma process error. Judged factors then scale each origin's ultimate.
/// </summary>
internal sealed class PoissonBootstrap
{
    private const string Dominated =
        "A few extreme draws dominate its mean and its standard error, as happens when the first losses are small "
        + "beside their scatter. Do not rely on either.";

    private const int MostDraws = 10_000;
    private const int FewestDraws = 500;
    private const int CellBudget = 2_000_000;

    // Apart from the streams of a fit and its prediction.
    private const long Stream = -31;

    private readonly SelectedFactors _factors;
    private readonly List<Row> _rows;
    private readonly double[] _residuals;
    private readonly double _dispersion;

    private PoissonBootstrap(Segment segment, SelectedFactors factors)
    {
        _factors = factors;
        _rows = [.. segment.Origins.Select(RowOf).OfType<Row>()];
        var residuals = _rows.SelectMany(row => row.Residuals).ToList();
        var freedom = residuals.Count - (_rows.Count + factors.History.Links.Count);
        _dispersion = freedom > 0 ? residuals.Sum(residual => residual * residual) / freedom : double.NaN;
        var centre = residuals.DefaultIfEmpty().Average();
        _residuals =
        [
            .. residuals.Select(residual => (residual - centre) * Math.Sqrt((double)residuals.Count / freedom)),
        ];
    }

    public static Estimate Of(Segment segment, SelectedFactors factors, long seed)
    {
        var bootstrap = new PoissonBootstrap(segment, factors);
        if (!double.IsFinite(bootstrap._dispersion))
        {
            return Estimate.Lacking("There are too few cells to measure their scatter.");
        }

        var draws = bootstrap.Ultimates(new RandomSource(seed, Stream));
        if (!draws.Values.All(own => Spread.AllUsable(own)))
        {
            return Estimate.Lacking(
                "The losses are too scattered for it: some resampled factors have no finite value."
            );
        }

        var figures = segment.Origins.Select(origin =>
            draws.TryGetValue(origin.Period, out var own)
                ? new MethodFigures { Ultimate = own.Mean(), StandardError = own.Sd() }
                : new MethodFigures()
        );
        var total = Amounts.Total([.. draws.Values]);
        var paid = draws.Keys.Sum(period => factors.History.Origins[period].Latest.Loss);
        return new Estimate([.. figures])
        {
            StandardError = total?.Sd(),
            Note = total is not null && HeavyTail.Dominates(total.Plus(-paid)) ? Dominated : null,
        };
    }

    private Row? RowOf(SegmentOrigin origin)
    {
        var history = _factors.History;
        if (
            history.Origins.GetValueOrDefault(origin.Period) is not { } own
            || _factors.Plain.ToUltimate(own.Latest.Lag) is null
        )
        {
            return null;
        }

        // The model's fitted values are the latest loss, taken back through the factors.
        var fitted = own
            .Observations.Select(cell => own.Latest.Loss / _factors.Plain.Between(cell.Lag, own.Latest.Lag))
            .ToList();
        var row = new Row(origin, own.Latest.Lag);
        var excluded = own.Steps().Select(_factors.IsExcluded).Prepend(false).ToList();
        var links = own.Steps()
            .Select(step => history.Links.ToList().FindIndex(link => link.Matches(step)))
            .Prepend(-1)
            .ToList();
        foreach (var (index, cell) in own.Observations.Index())
        {
            var mean = fitted[index] - (index > 0 ? fitted[index - 1] : 0);
            var actual = cell.Loss - (index > 0 ? own.Observations[index - 1].Loss : 0);
            row.Increments.Add(new Increment(mean, Math.Sqrt(Math.Abs(mean)), excluded[index] ? -1 : links[index]));
            if (mean != 0 && !excluded[index])
            {
                row.Residuals.Add((actual - mean) / Math.Sqrt(Math.Abs(mean)));
            }
        }

        return row;
    }

    private Dictionary<Period, double[]> Ultimates(RandomSource random)
    {
        var links = _factors.History.Links;
        var count = Math.Clamp(CellBudget / _rows.Sum(row => row.Increments.Count), FewestDraws, MostDraws);
        var reserves = _rows.ConvertAll(_ => new double[count]);
        var firstLinks = _rows.ConvertAll(row => links.Count(link => link.To <= row.Lag + Link.SameLag));
        var firstShares = _rows
            .Zip(firstLinks, (row, link) =>
                link < links.Count ? _factors.Plain.Share(link, row.Lag, double.PositiveInfinity) : 1
            )
            .ToList();
        var toFirstLink = _rows.ConvertAll(row => _factors.Plain.ToFirstLink(row.Lag) ?? 1);
        var latest = new double[_rows.Count];
        var toUltimate = new double[links.Count + 1];
        for (var draw = 0; draw < count; draw++)
        {
            Resample(random, latest, toUltimate);
            for (var row = 0; row < _rows.Count; row++)
            {
                var link = firstLinks[row];
                var factor =
                    firstShares[row] < 1
                        ? toUltimate[link + 1]
                            * Math.Pow(Math.Abs(toUltimate[link] / toUltimate[link + 1]), firstShares[row])
                        : toUltimate[link];
                reserves[row][draw] = latest[row] * ((toFirstLink[row] * factor) - 1);
            }
        }

        return _rows
            .Zip(reserves)
            .ToDictionary(pair => pair.First.Origin.Period, pair => WithProcessError(pair.First, pair.Second, random));
    }

    /// <summary>Makes up a triangle, and gives its latest losses and its factors from each link to ultimate.</summary>
    private void Resample(RandomSource random, double[] latest, double[] toUltimate)
    {
        var linkCount = toUltimate.Length - 1;
        var opening = new double[linkCount];
        var changes = new double[linkCount];
        for (var row = 0; row < _rows.Count; row++)
        {
            var loss = 0.0;
            foreach (var (mean, scale, link) in _rows[row].Increments)
            {
                var change = mean + (scale * _residuals[(int)(random.NextUniform() * _residuals.Length)]);
                if (link >= 0)
                {
                    opening[link] += loss;
                    changes[link] += change;
                }

                loss += change;
            }

            latest[row] = loss;
        }

        toUltimate[linkCount] = 1;
        for (var link = linkCount - 1; link >= 0; link--)
        {
            toUltimate[link] = toUltimate[link + 1] * (opening[link] > 0 ? 1 + (changes[link] / opening[link]) : 1);
        }
    }

    /// <summary>An origin's future cells are gammas of one scale, so their sum is one gamma.</summary>
    private double[] WithProcessError(Row row, double[] reserves, RandomSource random)
    {
        var period = row.Origin.Period;
        var actual = _factors.History.Origins[period].Latest.Loss;
        var effect = _factors.EffectOnPlain(period);
        var sizes = Array.ConvertAll(reserves, Math.Abs);
        if (_dispersion > 0 && sizes.All(size => size > 0))
        {
            ProcessNoise.Add(LossFamily.Gamma, sizes, sizes.Times(_dispersion), random);
        }

        return
        [
            .. reserves.Zip(sizes, (mean, size) => row.Origin.Incurred(effect * (actual + Math.CopySign(size, mean)))),
        ];
    }

    /// <param name="Link">The link whose factor it counts towards, or -1.</param>
    private readonly record struct Increment(double Mean, double Scale, int Link);

    private sealed record Row(SegmentOrigin Origin, double Lag)
    {
        public List<Increment> Increments { get; } = [];

        public List<double> Residuals { get; } = [];
    }
}
