using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Methods;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>Every method's ultimates side by side, and the selection as formulas over them.</summary>
internal sealed class SelectionTables(SheetWriter sheet, SegmentReview segment)
{
    private const int Ultimate = 1;
    private const int Paid = 2;
    private const int Reported = 3;
    private const int Unpaid = 4;
    private const int Ibnr = 5;
    private const int Change = 6;
    private const int FirstWeight = 7;

    private readonly List<ReviewMethod> _methods =
    [
        .. ReviewMethods.All.Where(method => segment.Methods.GetValueOrDefault(method.Name) is { Missing: null }),
    ];

    private int Count => segment.Origins.Count;

    public static Source SourceOf(ReviewMethod method) => method.IsSimulated ? Source.Simulated : Source.Plain;

    /// <returns>The address of the selected total ultimate, if there is one.</returns>
    public string? Write(IReadOnlyList<LiveUltimates> live)
    {
        var ultimates = WriteUltimates(live);
        var weighted = _methods.FindAll(method => segment.Origins.Any(one => one.Weights.ContainsKey(method.Name)));
        var block = sheet.Table(
            "Selection",
            "Each ultimate is the methods' above, times the weights on the right, or is typed or held. "
                + "The change is from the review's figure, and is zero until this workbook is altered.",
            [
                "Origin",
                "Ultimate",
                "Paid",
                "Reported",
                "Unpaid",
                "IBNR",
                "Change",
                .. weighted.Select(method => $"Weight: {method.Title}"),
            ],
            Count + 1
        );
        foreach (var (row, origin) in segment.Origins.Index())
        {
            var terms = new List<string>();
            foreach (var (index, method) in weighted.Index())
            {
                if (!origin.Held && origin.Weights.TryGetValue(method.Name, out var weight))
                {
                    block.Put(row, FirstWeight + index, SheetCell.Input(weight, SheetCell.Percent));
                    terms.Add(
                        $"{block.At(row, FirstWeight + index)}*{ultimates.At(row, 1 + _methods.IndexOf(method))}"
                    );
                }
            }

            block.PutRow(row, Row(block, row, origin, terms));
        }

        var total = segment.Total;
        SheetCell[] sums =
        [
            "Total",
            block.Sum(Ultimate, total?.Ultimate is not null),
            block.Sum(Paid, total?.Paid is not null),
            block.Sum(Reported, total?.Reported is not null),
            block.Sum(Unpaid, total?.Unpaid is not null),
            block.Sum(Ibnr, total?.Ibnr is not null),
            block.Sum(Change),
        ];
        block.PutRow(Count, Block.Bold(sums));
        return total?.Ultimate is null ? null : block.FromAfar(Count, Ultimate);
    }

    private static SheetCell[] Row(Block block, int row, OriginFigures origin, List<string> terms)
    {
        if (origin.Ultimate is not { Mean: var reviewed })
        {
            return [origin.Origin, .. Enumerable.Repeat(SheetCell.Unknown, Change)];
        }

        var ultimate = block.At(row, Ultimate);
        return
        [
            origin.Origin,
            terms.Count == 0 ? SheetCell.Input(reviewed) : SheetCell.Live($"{string.Join('+', terms)}"),
            SheetCell.Number(origin.Paid),
            SheetCell.Number(origin.Reported),
            origin.Paid is null ? SheetCell.Unknown : SheetCell.Live($"{ultimate}-{block.At(row, Paid)}"),
            origin.Reported is null ? SheetCell.Unknown : SheetCell.Live($"{ultimate}-{block.At(row, Reported)}"),
            SheetCell.Live($"ROUND({ultimate}-({reviewed}),3)"),
        ];
    }

    private Block WriteUltimates(IReadOnlyList<LiveUltimates> live)
    {
        var block = sheet.Table(
            "Ultimate by method",
            "A method that has a table of formulas, here or on this segment's data sheets, follows it. "
                + "The others are values, as reviewed.",
            ["Origin", .. _methods.Select(method => method.Title)],
            Count + 1
        );
        foreach (var (row, origin) in segment.Origins.Index())
        {
            block.PutRow(row, [origin.Origin, .. _methods.Select(method => UltimateOf(method, row))]);
        }

        var sums = _methods.Select(
            (method, index) => block.Sum(index + 1, segment.Methods[method.Name].Total?.Ultimate is not null)
        );
        block.PutRow(Count, Block.Bold(["Total", .. sums]));
        return block;

        SheetCell UltimateOf(ReviewMethod method, int row)
        {
            var reviewed = segment.Methods[method.Name].Origins[row].Ultimate;
            return reviewed is not null && live.FirstOrDefault(own => own.Method == method) is { } source
                ? SheetCell.Live($"{source.Block.FromAfar(row, source.Column)}")
                : SheetCell.Number(reviewed, SheetCell.Money, SourceOf(method));
        }
    }
}
