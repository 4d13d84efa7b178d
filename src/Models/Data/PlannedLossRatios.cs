namespace Bondy.Models.Data;

/// <summary>The plan's loss ratios, as a triangle states them beside its losses.</summary>
internal sealed class PlannedLossRatios
{
    /// <summary>Anything higher is most likely a percentage.</summary>
    public const double Largest = 5;

    private readonly Dictionary<(int Slice, Period Period), double> _latest = [];
    private readonly NoticeLog _notices = new();

    public PlannedLossRatios(LossData data)
    {
        foreach (var slice in data.Cells().GroupBy(each => each.Slice, each => each.Cell))
        {
            if (FieldMeaning.ExpectedLossRatio.Find(FieldMeanings.NamesIn(slice)) is not { } field)
            {
                continue;
            }

            foreach (var cell in slice.OrderBy(cell => cell.EvaluationDate))
            {
                if (cell.Values[field].Mean is { } ratio and > 0 and <= Largest)
                {
                    _latest[(slice.Key, cell.Period)] = ratio;
                }
                else if (cell.Values[field].Mean is { } slip)
                {
                    _notices.Add(
                        SeriousNotices.LikelySlip,
                        Slip(slip, field, cell),
                        new CellReference(slice.Key, cell.Period.Start, cell.EvaluationDate)
                    );
                }
            }
        }
    }

    /// <summary>Of ratios that cannot be used. They are not refused, since the losses beside them can be.</summary>
    public IReadOnlyList<Notice> Notices => _notices.ToList();

    /// <summary>The latest that the origin states, if any.</summary>
    public double? Of(Origin origin) =>
        _latest.TryGetValue((origin.Slice, origin.Period), out var ratio) ? ratio : null;

    private static string Slip(double ratio, string field, Cell cell) =>
        $"{InputException.Quote(field)} in the cell {cell} is {ratio:G4}, and is not used: a loss ratio must be above 0 "
        + $"and at most {Largest}. Write 65% as 0.65, and leave it blank where there is no plan.";
}
