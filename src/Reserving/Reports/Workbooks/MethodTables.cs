using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Methods;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>Where a method's live ultimates are, a row for each of the segment's origins.</summary>
internal sealed record LiveUltimates(ReviewMethod Method, Block Block, int Column);

/// <summary>A sheet's losses and selected factors, for the methods that rest on them.</summary>
internal sealed record LossTables(Losses Losses, Block Data, FactorTable Factors);

/// <summary>Writes the formulas of the methods that belong on one sheet.</summary>
/// <param name="loss">Null for the segment's own sheet, which has the methods that are not on one loss.</param>
internal sealed class MethodTables(SheetWriter sheet, SegmentReview segment, LossTables? loss)
{
    private readonly Dictionary<Type, Written> _written = [];

    public List<LiveUltimates> Write()
    {
        var live = new List<LiveUltimates>();
        foreach (var method in ReviewMethods.All.Where(BelongsHere))
        {
            // A stored review lacks the methods that came after it.
            if (method.Formulas is not { } formulas || !segment.Methods.TryGetValue(method.Name, out var result))
            {
                continue;
            }

            if (result.Missing is { } missing)
            {
                sheet.Heading(method.Title);
                sheet.Paragraph($"No figures. {missing}");
                continue;
            }

            var table = Write(method, formulas, result);
            live.Add(new LiveUltimates(method, table.Block, table.Headings.IndexOf(FormulaTable.Ultimate)));
        }

        return live;
    }

    private bool BelongsHere(ReviewMethod method)
    {
        if (method is BerquistShermanMethod || loss?.Losses.RestatedBy is not null)
        {
            return method == loss?.Losses.RestatedBy;
        }

        return loss is null
            ? method.Needs.Losses is LossKinds.None or LossKinds.Both
            : method.Needs.Losses == loss.Losses.Kind;
    }

    private Written Write(ReviewMethod method, FormulaTable formulas, MethodResult result)
    {
        var count = segment.Origins.Count;
        var severities = result.Severities is { } links
            ? new SeverityTable(sheet, segment, links, result.SeverityTrend)
            : null;
        List<string> headings = ["Origin", .. formulas.Columns.Select(column => column.Heading)];
        var block = sheet.Table(method.Title, $"{formulas.Note} {result.Note}".TrimEnd(), headings, count + 1);
        var table = new Written(block, headings);
        _written[method.GetType()] = table;

        var known = new List<SheetCell[]>();
        foreach (var (index, origin) in segment.Origins.Index())
        {
            var row = new Row(index, origin, result.Origins[index], loss, severities, table, _written);
            var hasFigures = row.Figures.Ultimate is not null;
            SheetCell[] cells =
            [
                .. formulas.Columns.Select(column => hasFigures ? column.Cell(row) : SheetCell.Unknown),
            ];
            block.PutRow(index, [origin.Origin, .. cells]);
            if (hasFigures)
            {
                known.Add(cells);
            }
        }

        block.PutRow(count, Block.Bold(["Total", .. formulas.Columns.Select(Total)]));
        return table;

        SheetCell Total(FormulaColumn column, int at) =>
            column.IsSummed
                ? block.Sum(at + 1, known.Count > 0 && known.TrueForAll(cells => cells[at].Source != Source.Unknown))
                : "";
    }

    private sealed record Written(Block Block, List<string> Headings)
    {
        public string At(int row, string heading) =>
            Headings.IndexOf(heading) is > 0 and var column
                ? Block.At(row, column)
                : throw new ArgumentException($"The table has no column {heading}.", nameof(heading));
    }

    private sealed record Row(
        int Index,
        OriginFigures Origin,
        MethodFigures Figures,
        LossTables? Tables,
        SeverityTable? SeverityTable,
        Written Own,
        Dictionary<Type, Written> Earlier
    ) : IFormulaRow
    {
        public SheetCell Age => SheetCell.Number(LatestAge, SheetCell.General);

        public SheetCell LatestLoss => SheetCell.Live($"{Loss.Data.At(Index, Loss.Losses.ColumnOf(LatestAge))}");

        public SheetCell FactorToUltimate => Loss.Factors.ToUltimate(LatestAge, Figures.FactorToUltimate ?? 1);

        public SheetCell UnpaidPerClaim => Severities.UnpaidPerClaim(LatestAge);

        public SheetCell CostLevel => Severities.CostLevel(Origin);

        private SeverityTable Severities =>
            SeverityTable ?? throw new InvalidOperationException("The method has no severities.");

        private LossTables Loss => Tables ?? throw new InvalidOperationException("The method is not on one loss.");

        private double LatestAge => Loss.Losses.Table.Losses[Index].Cells[^1].Age;

        public string this[string heading] => Own.At(Index, heading);

        public string In<TMethod>(string heading)
            where TMethod : ReviewMethod => Earlier[typeof(TMethod)].At(Index, heading);
    }
}
