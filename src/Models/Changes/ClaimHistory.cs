using Bondy.Models.Data;

namespace Bondy.Models.Changes;

/// <summary>What is known of an origin's claims at one date.</summary>
/// <param name="Case">Null where no loss holds the case reserves.</param>
internal sealed record ClaimCell(DateOnly Date, double Lag, double Paid, double? Case, Counts? Counts, double? Open)
{
    /// <summary>The user left out the step that ends here.</summary>
    public bool IsExcluded { get; init; }

    public double Time => Months.Between(DateOnly.MinValue, Date) / 12;

    public double? Reported => Paid + Case;

    /// <summary>Lags a few days apart are one age.</summary>
    public double Age => Math.Round(Lag * 2) / 2;
}

/// <summary>One origin's facts, in date order.</summary>
internal sealed record ClaimHistory(Origin Origin, Exposure Exposure, IReadOnlyList<ClaimCell> Cells)
{
    /// <summary>Those from when every loss has occurred.</summary>
    public IEnumerable<ClaimCell> Earned => Cells.Where(cell => cell.Lag >= Exposure.EndLag);

    /// <summary>The steps between them that the user has not excluded.</summary>
    public IEnumerable<(ClaimCell From, ClaimCell To)> Steps =>
        Earned.Zip(Earned.Skip(1)).Where(step => !step.Second.IsExcluded);

    /// <summary>Leaves out cells without a paid loss.</summary>
    /// <param name="caseField">The loss that is paid plus case reserves, if there is one.</param>
    public static List<ClaimHistory> Of(LossData data, string? caseField, ExcludedCells excluded)
    {
        var counts = new ClaimCounts(data);
        var cells = data.Cells().ToLookup(each => (each.Slice, each.Cell.Period), each => each.Cell);
        var histories = data.Origins.Select(origin => new ClaimHistory(
            origin,
            data.ExposureOf(origin),
            [.. Read(origin)]
        ));
        return [.. histories.Where(history => history.Cells.Count > 0)];

        IEnumerable<ClaimCell> Read(Origin origin)
        {
            var known = cells[(origin.Slice, origin.Period)]
                .Where(cell => cell.EvaluationDate <= origin.LatestKnown.Date);
            foreach (var cell in known.OrderBy(cell => cell.EvaluationDate))
            {
                if (cell.Values[LossDefinition.Paid.Field()].Mean is { } paid)
                {
                    var date = cell.EvaluationDate;
                    var reported = caseField is null ? null : cell.Values[caseField].Mean;
                    yield return new ClaimCell(
                        date,
                        cell.Lag,
                        paid,
                        reported - paid,
                        counts.At(origin, date),
                        counts.Open(origin, date)
                    )
                    {
                        IsExcluded = excluded.Names(origin, date),
                    };
                }
            }
        }
    }

    public ClaimHistory With(Func<ClaimCell, ClaimCell> restate) => this with { Cells = [.. Cells.Select(restate)] };
}
