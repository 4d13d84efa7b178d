using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;

namespace Bondy.Reserving.Reviews.Data;

/// <summary>A segment's paid losses beside its claim counts, and what follows from them with no judgement.</summary>
internal sealed class SegmentClaims
{
    private readonly ClaimCounts _counts;

    public SegmentClaims(LossHistory paid, ClaimCounts counts)
    {
        _counts = counts;
        Lack = LackIn(paid, "two of reported_count, closed_count and open_count", (origin, date) =>
            counts.At(origin, date) is { } own ? Math.Min(own.Closed, own.Open) : null
        );
        if (Lack is not null)
        {
            return;
        }

        var factors = paid.Steps.Select(steps => LinkAverages.Factor(steps.ConvertAll(OfReportedClaims)) ?? 1);
        var reporting = new Pattern(paid.Exposure, paid.Links, [.. factors], 1);
        Origins = [.. paid.Data.Origins.Select(origin => Counted(origin, reporting)).OfType<CountedOrigin>()];
        Curve = SettlementAdjustment.BetterCurve(Origins);
        Restated = SettlementAdjustment.Restate(Origins, Curve);
        Trend = SeverityTrend.Of(Restated);
    }

    /// <summary>Why the members below are empty. Null when every paid cell has its counts.</summary>
    public string? Lack { get; }

    /// <summary>Those whose reported claims the chain ladder can project, oldest first.</summary>
    public IReadOnlyList<CountedOrigin> Origins { get; } = [];

    public PaidCurve Curve { get; }

    /// <summary>The same origins at the latest disposal rates.</summary>
    public IReadOnlyList<CountedOrigin> Restated { get; } = [];

    /// <summary>The estimated severity trend.</summary>
    public double? Trend { get; }

    /// <summary>Null when every cell of a loss has a count, and none is negative.</summary>
    /// <param name="fields">Those that give the count.</param>
    public static string? LackIn(LossHistory history, string fields, Func<Origin, DateOnly, double?> count)
    {
        var cells = history
            .Data.Origins.SelectMany(
                origin => origin.Observations,
                (origin, cell) => (Name: $"{origin.Period} at {cell.Date.Iso()}", Count: count(origin, cell.Date))
            )
            .ToList();
        if (cells.TrueForAll(cell => cell.Count is null))
        {
            return $"It needs claim counts: {fields}.";
        }

        if (cells.Find(cell => cell.Count is null).Name is { } lacking)
        {
            return $"It needs {fields} beside every {history.Word} loss, and {lacking} has too few. Give 0 for none.";
        }

        return cells.Find(cell => cell.Count < 0).Name is { } negative
            ? $"{negative} has a negative count, or more claims closed than reported. Correct its counts."
            : null;
    }

    private Step OfReportedClaims(Step step) =>
        step with
        {
            From = step.From with { Loss = _counts.Reported(step.Origin, step.From.Date) ?? 0 },
            To = step.To with { Loss = _counts.Reported(step.Origin, step.To.Date) ?? 0 },
        };

    private CountedOrigin? Counted(Origin origin, Pattern reporting)
    {
        var ultimate = _counts.Reported(origin, origin.Latest.Date) * reporting.ToUltimate(origin.Latest.Lag);
        var cells = origin.Observations.Select(cell => new CountedCell(
            cell.Date,
            cell.Lag,
            cell.Loss,
            _counts.Closed(origin, cell.Date) ?? 0
        ));
        return ultimate is { } count ? new CountedOrigin(origin.Period, origin.Year, count, [.. cells]) : null;
    }
}
