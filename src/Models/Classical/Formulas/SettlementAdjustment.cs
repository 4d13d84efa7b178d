namespace Bondy.Models.Classical.Formulas;

/// <summary>How payments are taken to grow with the claims closed, between two cells.</summary>
internal enum PaidCurve
{
    Linear,
    Exponential,
}

/// <summary>Berquist and Sherman's (1977) adjustment of paid losses for a change in the rate of settlement.</summary>
internal static class SettlementAdjustment
{
    /// <summary>The curve that better predicts each cell from the two beside it.</summary>
    public static PaidCurve BetterCurve(IReadOnlyList<CountedOrigin> origins) =>
        Enum.GetValues<PaidCurve>().MinBy(curve => origins.Sum(origin => Error(origin.Cells, curve)));

    /// <summary>Each cell as if it had the disposal rate of the newest origin at its age. Latest cells stay.</summary>
    /// <param name="origins">Oldest first.</param>
    public static List<CountedOrigin> Restate(IReadOnlyList<CountedOrigin> origins, PaidCurve curve)
    {
        var rates = new Dictionary<double, double>();
        foreach (var origin in origins.Where(origin => origin.UltimateCount > 0))
        {
            foreach (var cell in origin.Cells)
            {
                rates[AgeGroups.Key(cell.Lag)] = origin.DisposalRate(cell);
            }
        }

        return
        [
            .. origins.Select(origin =>
                origin with
                {
                    Cells = [.. origin.Cells.Select((_, at) => Restated(origin, at))],
                }
            ),
        ];

        CountedCell Restated(CountedOrigin origin, int at)
        {
            var cell = origin.Cells[at];
            if (at == origin.Cells.Count - 1 || origin.UltimateCount <= 0)
            {
                return cell;
            }

            var closed = rates[AgeGroups.Key(cell.Lag)] * origin.UltimateCount;
            return cell with { Closed = closed, Paid = PaidAt(closed, origin.Cells, at, curve) };
        }
    }

    /// <param name="own">The position of the cell that is being restated.</param>
    private static double PaidAt(double closed, IReadOnlyList<CountedCell> cells, int own, PaidCurve curve)
    {
        const double Rounding = 1e-9;
        if (Math.Abs(closed - cells[own].Closed) <= Rounding * closed)
        {
            return cells[own].Paid;
        }

        // Claims may reopen, so that several steps pass the same count. The nearest in age is then taken.
        var rising = Enumerable.Range(0, cells.Count - 1).Where(at => cells[at + 1].Closed > cells[at].Closed).ToList();
        var passing = rising.FindAll(at => cells[at].Closed <= closed && closed <= cells[at + 1].Closed);
        if (passing.Count > 0)
        {
            var step = passing.MinBy(at => Math.Abs(at + 0.5 - own));
            return Between(cells[step], cells[step + 1], closed, curve);
        }

        // The last few claims say little of what more would cost, so the curve is not carried past them.
        if (closed > cells[own].Closed || closed >= cells[0].Closed)
        {
            return cells.Skip(own).MaxBy(cell => cell.Closed).Paid;
        }

        // A line through the first two cells could pass below zero, so it runs from nothing paid and none closed.
        return curve == PaidCurve.Exponential && rising is [0, ..] && cells[0].Paid > 0 && cells[1].Paid > 0
            ? Between(cells[0], cells[1], closed, curve)
            : Between(default, cells[0], closed, PaidCurve.Linear);
    }

    private static double Between(CountedCell from, CountedCell to, double closed, PaidCurve curve)
    {
        var share = (closed - from.Closed) / (to.Closed - from.Closed);
        return curve == PaidCurve.Exponential && from.Paid > 0 && to.Paid > 0
            ? from.Paid * Math.Pow(to.Paid / from.Paid, share)
            : from.Paid + (share * (to.Paid - from.Paid));
    }

    private static double Error(IReadOnlyList<CountedCell> cells, PaidCurve curve) =>
        Enumerable
            .Range(1, Math.Max(0, cells.Count - 2))
            .Where(at => cells[at - 1].Closed < cells[at].Closed && cells[at].Closed < cells[at + 1].Closed)
            .Sum(at => Math.Abs(cells[at].Paid - Between(cells[at - 1], cells[at + 1], cells[at].Closed, curve)));
}
