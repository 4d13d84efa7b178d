namespace Bondy.Triangles;

public static class Cumulation
{
    internal const string PremiumField = "earned_premium";

    // A double holds fifteen decimal digits exactly.
    private const double LargestExact = 1e15;

    public static bool IsIncremental(this Triangle triangle) =>
        triangle.Cells.Any(cell => cell.PreviousEvaluationDate is not null);

    /// <summary>
    /// Turns incremental cells into running totals by origin. As in Bermuda, earned premium is a level and is not
    /// summed. Nor is an expected loss ratio, or a count of open claims that is never negative. A missing increment
    /// leaves every later total of that field missing.
    /// </summary>
    /// <exception cref="InputException">An increment does not start where the one before it ended.</exception>
    public static Triangle ToCumulative(this Triangle triangle) =>
        triangle.IsIncremental() ? new([.. triangle.Slices.Select(Cumulate)]) : triangle;

    internal static Value Add(Value left, Value right)
    {
        if (left.Kind == ValueKind.None || right.Kind == ValueKind.None)
        {
            return Value.None;
        }

        if (!left.HasDraws && !right.HasDraws)
        {
            var sum = Sum(left.Mean ?? 0, right.Mean ?? 0);
            return (left.Kind, right.Kind) == (ValueKind.Whole, ValueKind.Whole) && Math.Abs(sum) < LargestExact
                ? Value.Of((long)sum)
                : Value.Of(sum);
        }

        if (left.HasDraws && right.HasDraws && left.Draws.Length != right.Draws.Length)
        {
            throw new InputException(
                "draw_counts_differ",
                $"Cells with {left.Draws.Length} and {right.Draws.Length} draws cannot be added. "
                    + "Give every cell the same number."
            );
        }

        var (many, other) = left.HasDraws ? (left, right) : (right, left);
        var sums = many.Draws.ToArray();
        var shift = other.HasDraws ? 0 : other.Mean ?? 0;
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += other.HasDraws ? other.Draws.Span[i] : shift;
        }

        return Value.Of(sums);
    }

    // Amounts are typed in decimal, and 0.1 + 0.2 should come back as 0.3.
    private static double Sum(double left, double right) =>
        Math.Abs(left) + Math.Abs(right) < LargestExact
        && (double)(decimal)left == left
        && (double)(decimal)right == right
            ? (double)((decimal)left + (decimal)right)
            : left + right;

    private static Slice Cumulate(Slice slice)
    {
        var levels = FieldMeanings
            .NamesIn(slice.Cells)
            .Where(name => FieldMeanings.IsOfOrigin(name) || FieldMeanings.IsOpenBalance(name, slice.Cells))
            .ToHashSet();
        var origins = slice.Cells.GroupBy(cell => cell.Period).OrderBy(origin => origin.Key);
        return slice with { Cells = [.. origins.SelectMany(origin => Cumulate(origin, levels))] };
    }

    private static IEnumerable<Cell> Cumulate(IEnumerable<Cell> origin, HashSet<string> levels)
    {
        var builder = new FieldsBuilder();
        Cell? total = null;
        foreach (var cell in origin.OrderBy(cell => cell.EvaluationDate))
        {
            if (
                cell.PreviousEvaluationDate is { } from
                && (total is null ? from > cell.Period.Start : from != total.EvaluationDate)
            )
            {
                throw new InputException(
                    "broken_increments",
                    $"The incremental cell {cell} starts at {from.Iso()}, but no cell of its origin ends there, "
                        + "so its total is unknown. Add the missing increment, as 0 if nothing changed."
                );
            }

            foreach (var (name, value) in cell.Values)
            {
                var before = cell.PreviousEvaluationDate is null ? null : total?.Values[name];
                builder.Add(name, before is { } known ? Next(name, known, value) : value);
            }

            total = new Cell(cell.Period, cell.EvaluationDate, builder.Build());
            yield return total;
        }

        Value Next(string name, Value before, Value stated) =>
            name switch
            {
                _ when !levels.Contains(name) => Add(before, stated),

                // Bermuda writes a plan that has not changed as an increment of 0.
                _ when stated.Mean == 0 && FieldMeanings.IsPlan(name) => before,
                _ => stated,
            };
    }
}
