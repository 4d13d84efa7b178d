using Bondy.Models.Data;
using Bondy.Models.Predicting;

namespace Bondy.Models.Fitting;

/// <summary>
/// A posterior predictive check. It finds misfits that are both clear and material to the reserve: in a run of ages
/// or, failing that, on the latest diagonals.
/// </summary>
internal sealed class FitCheck
{
    private const int MostDraws = 200;
    private const int FewestDraws = 50;
    private const int Bands = 5;

    // Past this many steps, each age is judged on an evenly spaced sample of its own.
    private const int MostSteps = 400;
    private const int FewestStepsAnAge = 3;

    // Material, as shares of the development that the observed factors leave to come, and of the losses to date.
    private const double MaterialAtAges = 0.15;
    private const double MaterialOnDiagonals = 0.3;
    private const double MaterialToLosses = 0.001;

    // The latest diagonals are this share of the time that the steps span.
    private const double RecentShare = 0.2;

    // A tail counts as between these multiples of the last band's development.
    private const double LeastTail = 0.5;
    private const double MostTail = 10;

    // Apart from the sampler's streams and a prediction's.
    private const long Stream = -20;

    private readonly List<List<AgeGroup>> _bands;
    private readonly StepPredictions _predictions;
    private readonly double _toCome;
    private readonly double _losses;

    private FitCheck(FittedModel fit, List<AgeGroup> groups, LossFamily family)
    {
        var data = fit.Training.Data;
        var development = fit.Develop(fit.Draws.Thinned(MostDraws));
        _predictions = new StepPredictions(development, family, new RandomSource(fit.Training.SeedFor(data), Stream));
        _losses = data.Origins.Sum(origin => Math.Abs(origin.LatestKnown.Loss));
        _bands = InBands(groups);
        if (fit.Type.ModelClass == ModelClass.Tail)
        {
            var ultimate = _losses + groups.Sum(group => group.ToCome);
            _bands[^1] = WithTail(_bands[^1], ultimate, development, fit.Training.MiddleYear);
        }

        _toCome = _bands.Sum(band => Math.Abs(band.Sum(group => group.ToCome)));
    }

    /// <summary>A poor_fit notice, or null. Only the ages between the two lags are judged.</summary>
    public static Notice? Of(
        FittedModel fit,
        IReadOnlyList<Step> steps,
        double fromLag = 0,
        double toLag = double.PositiveInfinity
    )
    {
        var isPriorOnly = fit.Training.Options<ModelOptions>() is SampledOptions { PriorOnly: true };
        if (fit.Report.LossFamily is not { } family || fit.Draws.Count < FewestDraws || isPriorOnly)
        {
            return null;
        }

        var groups = AgeGroup.Of(fit.Training.Data, steps);
        if (groups.Count == 0)
        {
            return null;
        }

        var check = new FitCheck(fit, groups, family);
        var bands = check.Between(fromLag, toLag);

        // With no noise every miss is clear, however small, so only the net effect on what is unpaid counts.
        if (NoiselessData.Is(groups.ConvertAll(group => group.Steps)) && !check.MovesUnpaid(bands, fit.Training))
        {
            return null;
        }

        if (check.AtAges(bands) is { Count: > 0 } misfits)
        {
            return PoorFitNotice.AtAges(fit, misfits, steps);
        }

        return check.OnLatestDiagonals(bands) is { } recent ? PoorFitNotice.OnDiagonals(fit.Report, recent) : null;
    }

    /// <summary>Bands widen with age, as steps grow fewer and smaller.</summary>
    private static List<List<AgeGroup>> InBands(List<AgeGroup> groups) =>
        [
            .. groups
                .Index()
                .GroupBy(group => (int)(Bands * Math.Sqrt((double)group.Index / groups.Count)), group => group.Item)
                .Select(band => band.ToList()),
        ];

    /// <summary>The tail is extrapolated from the last ages, so it is taken to be out in the same proportion.</summary>
    private static List<AgeGroup> WithTail(List<AgeGroup> band, double ultimate, Development development, double year)
    {
        var inBand = MedianLogFactor(band[0].FromLag, band[^1].ToLag);
        var multiple = MedianLogFactor(band[^1].ToLag, double.PositiveInfinity) / inBand;
        var exposure = ultimate * (multiple > LeastTail ? Math.Min(multiple, MostTail) : LeastTail);
        return band.ConvertAll(group =>
            group with
            {
                Exposure = group.Exposure + exposure,
                ToCome = group.ToCome + (exposure * group.Growth),
            }
        );

        double MedianLogFactor(double from, double to)
        {
            var draws = new double[development.DrawCount];
            development.LogFactors(new Stretch(year, from, to), 0, draws);
            Array.Sort(draws);
            return draws[draws.Length / 2];
        }
    }

    private static List<AgeGroup> Sampled(IEnumerable<AgeGroup> groups, int groupCount)
    {
        var most = Math.Max(FewestStepsAnAge, MostSteps / groupCount);
        return [.. groups.Select(group => group.Steps.Count <= most ? group : group with { Steps = Spaced(group) })];

        List<Step> Spaced(AgeGroup group) =>
            [.. Enumerable.Range(0, most).Select(i => group.Steps[((2 * i) + 1) * group.Steps.Count / (2 * most)])];
    }

    private List<List<AgeGroup>> Between(double fromLag, double toLag) =>
        [
            .. _bands
                .Select(band =>
                    band.FindAll(group => group.ToLag > fromLag + Link.SameLag && group.FromLag < toLag - Link.SameLag)
                )
                .Where(band => band.Count > 0),
        ];

    private bool IsMaterial(double gap, double share) =>
        double.IsFinite(gap) && Math.Abs(gap) > Math.Max(share * _toCome, MaterialToLosses * _losses);

    private bool MovesUnpaid(List<List<AgeGroup>> bands, Training training)
    {
        var all = bands.SelectMany(band => band).ToList();
        var gap = new Discrepancy(Sampled(all, Math.Max(1, all.Count)), _predictions).Gap;
        var paid = training.Data.Beside(LossDefinition.Paid, training.Excluded);
        var caseReserves = _losses - paid?.Origins.Sum(origin => Math.Abs(origin.LatestKnown.Loss)) ?? 0;
        return Math.Abs(gap) > MaterialAtAges * (_toCome + Math.Max(0, caseReserves));
    }

    /// <summary>The runs of bands at fault, the largest first.</summary>
    private List<Discrepancy> AtAges(List<List<AgeGroup>> bands)
    {
        var groupCount = bands.Sum(band => band.Count);
        var sampled = bands.ConvertAll(band => Sampled(band, groupCount));
        var gaps = sampled.ConvertAll(band => new Discrepancy(band, _predictions).Gap);
        var runs = new List<Discrepancy>();
        for (var first = 0; first < bands.Count; first++)
        {
            for (var last = first; last < bands.Count; last++)
            {
                var gap = gaps[first..(last + 1)].Sum();
                if (IsMaterial(gap, MaterialAtAges) && gap * gaps[first] > 0 && gap * gaps[last] > 0)
                {
                    runs.Add(new Discrepancy([.. sampled[first..(last + 1)].SelectMany(band => band)], _predictions));
                }
            }
        }

        var misfits = new List<Discrepancy>();
        foreach (var run in runs.OrderByDescending(run => Math.Abs(run.Gap)))
        {
            if (!misfits.Exists(other => other.Groups.Intersect(run.Groups).Any()) && run.IsClear())
            {
                misfits.Add(run);
            }
        }

        return misfits;
    }

    private Discrepancy? OnLatestDiagonals(List<List<AgeGroup>> bands)
    {
        var groups = bands.SelectMany(band => band).ToList();
        var days = groups.SelectMany(group => group.Steps).Select(step => step.To.Date.DayNumber).ToList();
        if (days.Count == 0)
        {
            return null;
        }

        var since = days.Max() - (RecentShare * (days.Max() - days.Min()));
        var recent = groups
            .Select(group => group with { Steps = [.. group.Steps.Where(step => step.To.Date.DayNumber > since)] })
            .Where(group => group.Steps.Sum(group.Volume) > 0);
        var found = new Discrepancy(Sampled(recent, groups.Count), _predictions);
        return IsMaterial(found.Gap, MaterialOnDiagonals) && found.IsClear() ? found : null;
    }
}
