using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>Berquist and Sherman's method for case reserves that are stronger or weaker than they were.</summary>
internal sealed class CaseAdequacyMethod() : BerquistShermanMethod(LossKinds.Reported, LossKinds.Both)
{
    private const string Fields = "open_count, or reported_count and closed_count";

    public override Estimate Estimate(MethodInputs inputs)
    {
        var paid = inputs.FactorsOf(LossKinds.Paid).History;
        var reported = inputs.FactorsOf(LossKinds.Reported).History;
        var counts = inputs.Segment.Counts;
        if (SegmentClaims.LackIn(reported, Fields, counts.Open) is { } lack)
        {
            return Methods.Estimate.Lacking(lack);
        }

        if (inputs.SeverityTrend is not { } trend)
        {
            return Methods.Estimate.Lacking(MethodInputs.NoSeverityTrend);
        }

        var cells = new List<ReportedCell>();
        foreach (var origin in reported.Data.Origins)
        {
            foreach (var cell in origin.Observations)
            {
                if (paid.At(origin.Period, cell.Date) is not { } paidThen)
                {
                    var place = $"{origin.Period} at {cell.Date.Iso()}";
                    return Methods.Estimate.Lacking(
                        $"It needs paid_loss beside every reported loss. {place} has none."
                    );
                }

                var open = counts.Open(origin, cell.Date) ?? 0;
                var reserves = new CaseCell(origin.Year, cell.Lag, cell.Loss - paidThen, open);
                cells.Add(new ReportedCell(origin, cell.Date, paidThen, reserves));
            }
        }

        if (!cells.Exists(cell => cell.Reserves.Open > 0))
        {
            return Methods.Estimate.Lacking("No claim is open in any cell, so there is no average case reserve.");
        }

        var adjustment = new CaseAdjustment(cells.Select(cell => cell.Reserves), trend);
        var restated = cells
            .Where(cell => cell.Date < cell.Origin.Latest.Date)
            .ToDictionary(
                cell => (cell.Origin.Period, cell.Date),
                cell => cell.Paid + adjustment.Restate(cell.Reserves)
            );
        var note = $"Case reserves are restated to the latest average at each age. {inputs.SeverityTrendNote}";
        return Develop(inputs, restated, note) with { SeverityTrend = trend };
    }

    private sealed record ReportedCell(Origin Origin, DateOnly Date, double Paid, CaseCell Reserves);
}
