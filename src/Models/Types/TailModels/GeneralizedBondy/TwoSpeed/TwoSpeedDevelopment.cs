using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Numerics;
using Bondy.Models.Predicting;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>How a two-speed fit develops losses, draw by draw.</summary>
internal sealed class TwoSpeedDevelopment : Development
{
    private readonly Training _training;
    private readonly TermDraws _terms;
    private readonly CurveDraws _curve;
    private readonly HeldTrends? _heldTrends;
    private readonly double[]? _logCaseRates;
    private readonly ConditionalWeakTable<LossData, ExpectedLosses> _otherBooks = [];

    public TwoSpeedDevelopment(FittedModel fit, Posterior draws, TwoSpeedVersion version)
        : base(draws.Count)
    {
        _training = fit.Training;
        Priors = new PriorSet(fit.Report.Priors);
        Setting = new TwoSpeedSetting(fit.Training, Priors, [], version);
        _terms = new TermDraws(draws, Priors);
        _curve = new CurveDraws(_terms, draws, Setting, Priors[TwoSpeedKeys.TailStretch])
        {
            LeastLogTail = version.FollowsPaidDirection && OnlyRises(fit.Training) ? 0 : double.NegativeInfinity,
        };
        _heldTrends = version.HoldsTrends ? new HeldTrends(_terms, Setting, _training) : null;
        _logCaseRates = draws.Find(CaseSurplus.RateOf(fit.Report.LossDefinition));
        Noise = new NoiseDraws(_terms, _curve, Setting, fit.Training.Data);
        PremiumWeights = Array.ConvertAll(_terms[Term.PremiumShift], Setting.PremiumWeight);
        Shapes = Array.ConvertAll(_terms[Term.JumpShape], Setting.Shape);
    }

    public PriorSet Priors { get; }

    public TwoSpeedSetting Setting { get; }

    public NoiseDraws Noise { get; }

    public double[] PremiumWeights { get; }

    public double[] Shapes { get; }

    public override double FirstLag => Setting.Clock.FirstLag;

    public override double EarningLag => Setting.Clock.FirstLag;

    public override bool TrustsEarlyRatios => false;

    public override bool Covers(double fromLag, double toLag) => fromLag > FirstLag - Link.SameLag;

    public override double PremiumWeight(FittedModel fit) => PremiumWeights.Average();

    public override double LeastLoss(LossData source, Origin origin, double lag) =>
        ExpectedOf(source).Least(origin, lag);

    public override Stepper Stepper(Leg leg, Projection projection, DrawBlock block) =>
        new TwoSpeedStepper(this, leg, projection, block);

    public override PathStart[] Starts(LossData source, FittedModel fit) => Starts(source, source.Origins);

    public PathStart[] Starts(LossData source, IEnumerable<Origin> origins)
    {
        var expected = ExpectedOf(source);
        var weight = PremiumWeights.Average();
        return [.. origins.Select(Start)];

        PathStart Start(Origin origin)
        {
            var latest = origin.LatestKnown;
            var usual = WithPlan(origin, latest.Lag, expected.At(origin, latest));
            var shortfall = source.HasPremium ? usual - Math.Max(latest.Loss, 0) : expected.BelowFloor(origin, latest);
            var offset = weight * shortfall;
            return new PathStart(offset, offset > 0 ? 0 : null)
            {
                Expected = usual,
                Shortfall = shortfall,
                Sparsity = Math.Sqrt(expected.Emptiness),
            };
        }
    }

    /// <summary>The plan counts by the share that has yet to develop, so it fades as an origin ages.</summary>
    public override double WithPlan(Origin origin, double lag, double expected)
    {
        if (origin.PlannedUltimate is not { } planned || !(expected > 0) || lag < FirstLag)
        {
            return expected;
        }

        var factor = TypicalFactor(new Stretch(origin.Year, lag, double.PositiveInfinity));
        var weight = Setting.Version.PlanLevelWeight * Math.Max(1 - (1 / factor), 0);
        return expected * Math.Pow(planned / (expected * factor), weight);
    }

    /// <summary>Of the ultimate. Where losses will fall it is the log factor itself, which cannot blow up.</summary>
    public static double ShareToCome(double logFactor) => logFactor > 0 ? 1 - Math.Exp(-logFactor) : logFactor;

    public override double WithDrift(double factor, double level) =>
        Setting.Version.DriftScalesPayments
            ? factor * Math.Exp((level - 1) * ShareToCome(Math.Log(factor)))
            : base.WithDrift(factor, level);

    public override void Note(LossData source, NoticeLog notices)
    {
        foreach (var origin in source.Origins.Where(origin => !origin.HasOwnPremium))
        {
            notices.Add(
                "origin_without_premium",
                "Origins without a positive earned_premium develop from their own losses alone.",
                origin.CellAt(origin.Latest.Date)
            );
        }

        foreach (var origin in source.Origins.Where(origin => !source.HasPremium && IsYoungAndEmpty(source, origin)))
        {
            notices.Add(
                SeriousNotices.NoLossYet,
                "Some young origins have next to no loss and no premium, so nothing says how large they are. They are projected "
                    + "from the size of the others, and may be far off. Add earned_premium, or select their ultimates.",
                origin.CellAt(origin.Latest.Date)
            );
        }

        foreach (var origin in source.Origins.Where(origin => source.ExposureOf(origin).EndLag != FirstLag))
        {
            notices.Add(
                "other_risk_basis",
                "Some origins are projected on the pattern of another risk_basis than their own. Fit them by themselves.",
                origin.CellAt(origin.Latest.Date)
            );
        }
    }

    public override void LogFactors(Stretch stretch, int first, Span<double> result)
    {
        _curve.LogFactors(stretch, _heldTrends, first, result);
        var trends = new double[result.Length];
        Trends(stretch.OriginYear, first, trends);
        TensorPrimitives.Multiply<double>(result, trends, result);
    }

    /// <summary>The log factors that all origins' futures share, before <see cref="Trends"/>.</summary>
    public void SharedLogFactors(Stretch stretch, int first, Span<double> result) =>
        _curve.LogFactors(stretch with { OriginYear = double.PositiveInfinity }, _heldTrends, first, result);

    /// <summary>A stretch's share of the size of the curve from its start on.</summary>
    public double[] ShareOfRest(Stretch stretch, int first, int count)
    {
        var rest = _curve.Activities(stretch with { ToLag = double.PositiveInfinity }, first, count);
        return [.. _curve.Activities(stretch, first, count).Zip(rest, (part, whole) => whole > 0 ? part / whole : 1)];
    }

    /// <summary>What an origin's log factors are, as a multiple of the shared ones.</summary>
    public void Trends(double originYear, int first, Span<double> result)
    {
        var trends = _terms[Term.OriginTrend].AsSpan(first, result.Length);
        TensorPrimitives.Multiply(trends, _heldTrends is null ? originYear - _training.MiddleYear : 0, result);
        Elementary.Exp(result);
    }

    public override void Variances(
        Stretch stretch,
        double premium,
        ReadOnlySpan<double> previous,
        int first,
        Span<double> result
    )
    {
        TensorPrimitives.Multiply(Noise.Over(stretch, first, result.Length).Variances, previous, result);
        TensorPrimitives.Multiply(result, Setting.Expected.Size, result);
    }

    public override (double[] Means, double[] Variances) Moments(Step step)
    {
        var moves = Moves(step);
        return ([.. moves.Select(move => step.From.Loss + move.Mean)], [.. moves.Select(move => move.WholeVariance)]);
    }

    public override double[] LogDensities(Step step, LossFamily family) =>
        [.. Moves(step).Select(move => move.LogDensity(step.To.Loss - step.From.Loss))];

    public override double[] Replicates(Step step, LossFamily family, RandomSource random) =>
        [.. Moves(step).Select(move => step.From.Loss + move.Draw(random))];

    private static bool OnlyRises(Training training) =>
        training.LossDefinition == LossDefinition.Paid
        && training.Data.Origins.SelectMany(origin => origin.Steps()).All(step => step.To.Loss >= step.From.Loss);

    /// <summary>It is under half of the floor, with most of its development to come.</summary>
    private bool IsYoungAndEmpty(LossData source, Origin origin)
    {
        var latest = origin.LatestKnown;
        return ExpectedOf(source).BelowFloor(origin, latest) > Math.Max(latest.Loss, 0)
            && TypicalFactor(new Stretch(origin.Year, latest.Lag, double.PositiveInfinity)) > 2;
    }

    private ExpectedLosses ExpectedOf(LossData source) =>
        source == _training.Data
            ? Setting.Expected
            : _otherBooks.GetValue(source, book => new(book, Setting.Clock, _training.Excluded, Setting.Version));

    /// <summary>An observed step's change in loss, as the likelihood has it.</summary>
    private ZeroInflatedNig[] Moves(Step step)
    {
        var size = Setting.Expected.Size;
        var increment = Setting.IncrementOf(step);
        var stretch = new Stretch(step.Origin.Year, step.From.Lag, step.To.Lag);
        var noise = Noise.AtMiddle(stretch);
        var logFactors = new double[DrawCount];
        LogFactors(stretch, 0, logFactors);
        var moves = new ZeroInflatedNig[DrawCount];
        for (var i = 0; i < DrawCount; i++)
        {
            var developing = size * (increment.Own + (PremiumWeights[i] * increment.Shortfall));
            var chance = 1 - Math.Exp(-((increment.Volume * noise.Counts[i]) + Setting.FewestJumps));
            var variance = (increment.Volume * noise.Variances[i]) + (chance * Setting.RoundingVariance);
            var fromCase = _logCaseRates is null ? 0 : size * increment.Surplus * Math.Exp(_logCaseRates[i]);
            moves[i] = new ZeroInflatedNig(
                (developing * double.ExpM1(logFactors[i])) + fromCase,
                size * size * variance,
                chance,
                Shapes[i]
            );
        }

        return moves;
    }
}

/// <summary>Every term's draws, whether it was sampled or held at its location.</summary>
internal sealed class TermDraws(Posterior draws, PriorSet priors)
{
    private readonly double[][] _values =
    [
        .. TermNames.All.Select(name =>
            draws.Find(name) ?? [.. Enumerable.Repeat(priors.Normal(name).Location, draws.Count)]
        ),
    ];

    public int Count => draws.Count;

    public double[] this[Term term] => _values[(int)term];

    public void Copy(int draw, Span<double> terms)
    {
        for (var term = 0; term < _values.Length; term++)
        {
            terms[term] = _values[term][draw];
        }
    }
}
