namespace Bondy.Models.Data;

/// <summary>The plan's loss ratios, as a triangle states them beside its losses.</summary>
internal sealed class PlannedLossRatios
{
    // Anything higher is most likely a percentage.
    private const double Largest = 5;

    private readonly Dictionary<(int Slice, Period Period), double> _latest = [];

    /// <exception cref="InputException">A stated ratio is not positive, or is above 5.</exception>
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
                if (cell.Values[field].Mean is { } ratio)
                {
                    _latest[(slice.Key, cell.Period)] = Checked(ratio, field, cell);
                }
            }
        }
    }

    /// <summary>The latest that the origin states, if any.</summary>
    public double? Of(Origin origin) =>
        _latest.TryGetValue((origin.Slice, origin.Period), out var ratio) ? ratio : null;

    private static double Checked(double ratio, string field, Cell cell) =>
        ratio is > 0 and <= Largest
            ? ratio
            : throw new InputException(
                "invalid_value",
                $"{InputException.Quote(field)} in the cell {cell} is {ratio:G4}, but a loss ratio must be above 0 and "
                    + $"at most {Largest}. Write 65% as 0.65, and leave it blank where there is no plan."
            );
}
