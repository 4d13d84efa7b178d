namespace Bondy.Spreadsheets;

/// <summary>One field of a triangle with origins down and ages across, in a form that reads back in.</summary>
public static class MatrixTable
{
    private const int MostCells = 4_000_000;

    // The segment, its risk basis, the origin and the premium.
    private const int LabelColumns = 4;

    /// <param name="statistic">Turns a cell's value into one number.</param>
    /// <param name="isProjected">Given a slice's metadata and one of its cells.</param>
    public static Table Of(
        Triangle triangle,
        string field,
        Func<Value, double?> statistic,
        Func<Metadata, Cell, bool> isProjected
    )
    {
        triangle = triangle.ToCumulative();
        var byAge = triangle.Cells.All(cell =>
            Age(cell) is > 0 and <= AgeLabel.Oldest and var age && double.IsInteger(age)
        );
        double Across(Cell cell) => byAge ? Age(cell) : cell.EvaluationDate.DayNumber;
        var across = triangle
            .Cells.Select(Across)
            .Distinct()
            .Order()
            .Index()
            .ToDictionary(column => column.Item, column => column.Index);
        var origins = triangle
            .Slices.Zip(triangle.SliceLabels())
            .SelectMany(slice =>
                slice
                    .First.Cells.GroupBy(cell => cell.Period)
                    .OrderBy(cells => cells.Key)
                    .Select(cells => (Slice: slice.First, Label: slice.Second, Cells: cells))
            )
            .ToList();
        if (across.Count > ImportLimits.Columns - LabelColumns || (long)across.Count * origins.Count > MostCells)
        {
            throw new InputException(
                "too_large",
                $"The matrix would have {origins.Count:N0} rows and {across.Count:N0} columns. "
                    + "Ask for long CSV, JSON or .trib instead.",
                "format"
            );
        }

        var hasSlices = triangle.Slices.Count > 1;
        var hasPolicies = triangle.Slices.Any(RiskBases.IsPolicy);
        var areAllPolicies = hasPolicies && triangle.Slices.All(RiskBases.IsPolicy);
        var basesDiffer = hasPolicies && !areAllPolicies;
        var hasPremium = triangle.Cells.Any(cell => cell.Values[Cumulation.PremiumField].Mean is not null);
        var rows = origins.ConvertAll(origin =>
        {
            var cells = new TableCell[across.Count];
            foreach (var cell in origin.Cells)
            {
                cells[across[Across(cell)]] = TableCell.Of(statistic(cell.Values[field])) with
                {
                    IsProjected = isProjected(origin.Slice.Metadata, cell),
                };
            }

            var premium = origin
                .Cells.OrderBy(cell => cell.EvaluationDate)
                .Select(cell => cell.Values[Cumulation.PremiumField].Mean)
                .LastOrDefault(amount => amount is not null);
            var basis = RiskBases.IsPolicy(origin.Slice) ? RiskBasis.Policy : RiskBasis.Accident;
            return Row(origin.Label, basis.ToString(), origin.Cells.Key.ToString(), TableCell.Of(premium), cells);
        });
        var headings = across.Keys.Select(column =>
            byAge ? TableCell.Of(column, NumberStyle.Plain) : DateOnly.FromDayNumber((int)column).Iso()
        );

        // Only losses are named: the words of another field's name could change how the headings are read.
        // Paid ones need no name, since an unnamed matrix is read as paid.
        var isNamed = Measures.IsLoss(field) && field != "paid_loss";
        var down = areAllPolicies ? "Underwriting period" : "Origin";
        var corner = (byAge ? $"{down} / age in months" : down) + (isNamed ? $" ({field})" : "");
        return new Table(field, Row("Segment", "Risk basis", corner, "Earned premium", headings), rows);

        IReadOnlyList<TableCell> Row(
            TableCell slice,
            TableCell basis,
            TableCell origin,
            TableCell premium,
            IEnumerable<TableCell> rest
        ) =>
            [
                .. Enumerable.Repeat(slice, hasSlices ? 1 : 0),
                .. Enumerable.Repeat(basis, basesDiffer ? 1 : 0),
                origin,
                .. Enumerable.Repeat(premium, hasPremium ? 1 : 0),
                .. rest,
            ];
    }

    private static double Age(Cell cell) =>
        Math.Round(Months.Between(cell.Period.Start.AddDays(-1), cell.EvaluationDate), 6);
}
