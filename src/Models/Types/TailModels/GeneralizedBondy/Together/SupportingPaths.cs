using Bondy.Models.Data;
using Bondy.Models.Predicting;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;
using MathNet.Numerics;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.Together;

/// <summary>The supporting loss's part in a prediction: a path beside each of the main loss's, on the same steps.</summary>
internal sealed class SupportingPaths : SupportingProjection
{
    private readonly Projection _main;
    private readonly bool[] _isStated;
    private readonly List<EarlyStep>?[] _earlySteps;

    public SupportingPaths(FittedModel fit, LossData source, Projection main, NoticeLog notices)
    {
        var training = fit.Training;
        var leg = new Leg(fit, source) { Streams = main.Legs[^1].Streams.Beside() };
        var data =
            source == main.Legs[^1].Fit.Training.Data ? training.Data
            : source.Beside(training.LossDefinition, training.Excluded) is { } beside ? training.Adjusted(beside)
            : null;
        var pairs = new PairedOrigins(data);
        var stated = main.Origins.Select(origin => Stated(origin, pairs.Of(origin), main.DrawCount)).ToList();
        var origins = main.Origins.Zip(stated, (origin, cut) => cut ?? Implied(origin, main.Legs[^1], leg)).ToList();
        var paths = Enumerable.Range(0, stated.Count).Where(path => stated[path] is not null).ToList();
        var own = data is null ? [] : ((TwoSpeedDevelopment)leg.Outline).Starts(data, stated.OfType<Origin>());
        var starts = paths.Zip(own).ToDictionary();
        var early = new EarlyDevelopment(training.Data, training.Config);
        var young = stated
            .Select(
                (origin, path) =>
                    data is not null && origin is not null && main.Starts[path].IsYoung
                        ? new YoungOrigins(data, [leg]).Of(origin, areRatiosSeen: false)
                        : null
            )
            .ToList();

        _main = main;
        Field = training.Data.Field;
        _isStated = [.. stated.Select(origin => origin is not null)];
        _earlySteps =
        [
            .. origins.Select(
                (origin, path) => main.Starts[path].IsYoung ? young[path]?.Steps : early.Bridge(origin.Latest.Lag)
            ),
        ];
        Projection = main with
        {
            Legs = [leg],
            Origins = origins,
            Starts =
            [
                .. origins.Select(
                    (origin, path) => _isStated[path] ? starts[path].Or(young[path]) : Alone(origin, path)
                ),
            ],
        };
        foreach (var origin in main.Origins.Where((_, path) => !_isStated[path]))
        {
            notices.Add(
                "origin_without_support",
                $"Some origins have no {Field} at their latest date, so their ultimate rests on {source.Field} alone, "
                    + $"and their predicted {Field} is what that implies.",
                origin.CellAt(origin.Latest.Date)
            );
        }

        PathStart Alone(Origin origin, int path) =>
            new(0, null) { Expected = Math.Max(origin.LatestKnown.Loss, 0), Sparsity = main.Starts[path].Sparsity };
    }

    public override string Field { get; }

    public override Projection Projection { get; }

    public override void Run(
        Posterior draws,
        DrawBlock block,
        BlockSimulation main,
        BlockSimulation supporting,
        CancellationToken cancellation
    )
    {
        var logOdds = block.Of(draws[TogetherKeys.Weight]).ToArray();
        new PairSimulation(_main, this, main, supporting, logOdds).Run(cancellation);
    }

    public override double JointOffset(int path)
    {
        var fit = _main.Legs[^1].Fit;
        var onCase = fit.Draws[TogetherKeys.Weight].Average(SpecialFunctions.Logistic);
        var weight = fit.Report.LossDefinition == LossDefinition.Paid ? onCase : 1 - onCase;
        return double.Lerp(_main.Starts[path].Offset, Projection.Starts[path].Offset, _isStated[path] ? weight : 0);
    }

    /// <summary>False for a path whose start was not in the data, and so has nothing to say of the ultimate.</summary>
    public bool IsStated(int path) => _isStated[path];

    /// <summary>The same step, with this loss's own ratio if it comes before period end.</summary>
    public Move Beside(Move move)
    {
        var own = _earlySteps[move.Path]
            ?.Find(early => Math.Abs(early.ToLag - (move.Early?.ToLag ?? 0)) < Link.SameLag);
        return move with { Leg = 0, Early = move.Early is null ? null : own ?? move.Early };
    }

    /// <summary>Null unless it has the main loss's latest fact, and every cell of draws after it.</summary>
    private static Origin? Stated(Origin main, Origin? own, int drawCount)
    {
        if (own is null)
        {
            return null;
        }

        var cut = own with { Observations = [.. own.Observations.TakeWhile(cell => cell.Date <= main.Latest.Date)] };
        var isAligned =
            cut.Observations.Count > 0
            && cut.Latest.Date == main.Latest.Date
            && cut.LatestKnown.Date == main.LatestKnown.Date
            && cut.Observations.All(cell =>
                cell.Date < main.LatestKnown.Date
                || cell.Value.Draws.Length <= 1
                || cell.Value.Draws.Length == drawCount
            );
        return isAligned ? cut : null;
    }

    /// <summary>The losses from which the supporting pattern leads to the main loss's own ultimate.</summary>
    private static Origin Implied(Origin main, Leg mainLeg, Leg leg)
    {
        var cells = main.Observations.Where(cell => cell.Date >= main.LatestKnown.Date);
        return main with { Observations = [.. cells.Select(Scaled)] };

        Observation Scaled(Observation cell)
        {
            var ratio = Math.Exp(LogToUltimate(mainLeg, cell.Lag) - LogToUltimate(leg, cell.Lag));
            var value = cell.Value.HasDraws
                ? Value.Of(Array.ConvertAll(cell.Value.Draws.ToArray(), draw => ratio * draw))
                : Value.Of(ratio * cell.Loss);
            return cell with { Loss = ratio * cell.Loss, Value = value };
        }

        double LogToUltimate(Leg of, double lag)
        {
            var draws = new double[of.Outline.DrawCount];
            of.Outline.LogFactors(new Stretch(main.Year, Math.Max(lag, 0), double.PositiveInfinity), 0, draws);
            return draws.Average();
        }
    }
}
