using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>Where a method's live ultimates are, a row for each of the segment's origins.</summary>
internal sealed record MethodColumn(Method Method, Block Block, int Column);

/// <summary>The chain ladder, Bornhuetter-Ferguson and Benktander on one loss, as formulas.</summary>
internal sealed class ClassicalTables(
    SheetWriter sheet,
    SegmentReview segment,
    Losses losses,
    Block data,
    FactorTable factors
)
{
    // The columns of the chain ladder's table.
    private const int Latest = 2;
    private const int ToUltimate = 3;
    private const int EarnedShare = 4;
    private const int Ultimate = 5;
    private const int Paid = 6;
    private const int Reported = 7;
    private const int Unpaid = 8;
    private const int Ibnr = 9;

    // And of Bornhuetter-Ferguson's.
    private const int Premium = 1;
    private const int LossRatio = 2;
    private const int Undeveloped = 3;
    private const int ToCome = 4;
    private const int Benktander = 6;

    private int Count => segment.Origins.Count;

    public IReadOnlyList<MethodColumn> Write()
    {
        if (Result(losses.ChainLadder) is not { } result)
        {
            return [];
        }

        var ladder = WriteChainLadder(result);
        List<MethodColumn> columns = [new(losses.ChainLadder, ladder, Ultimate)];
        if (Result(losses.BornhuetterFerguson) is { } expected)
        {
            var block = WriteBornhuetterFerguson(expected, ladder);
            columns.Add(new(losses.BornhuetterFerguson, block, Ultimate));
            columns.Add(new(losses.Benktander, block, Benktander));
        }

        return columns;
    }

    /// <summary>Null for a method that lacks its data, of which the sheet is told.</summary>
    private MethodResult? Result(Method method)
    {
        var result = segment.Methods.GetValueOrDefault(method.Name());
        if (result is { Missing: null })
        {
            return result;
        }

        sheet.Heading(method.Title());
        sheet.Paragraph($"No figures. {result?.Missing}");
        return null;
    }

    private Block WriteChainLadder(MethodResult result)
    {
        var block = sheet.Table(
            losses.ChainLadder.Title(),
            "Ultimate is the latest loss times the factor to ultimate, for the earned share of the origin's period. "
                + "While that share is below 100%, it is at least what is paid.",
            [
                "Origin",
                "Age",
                $"Latest {losses.Word}",
                "Factor to ultimate",
                "Earned share",
                "Ultimate",
                "Paid",
                "Reported",
                "Unpaid",
                "IBNR",
            ],
            Count + 1
        );
        foreach (var (row, origin) in segment.Origins.Index())
        {
            if (result.Origins[row].Ultimate is null || losses.Table.Losses[row].Cells is not [.., var latest])
            {
                block.PutRow(row, [origin.Origin, .. Enumerable.Repeat(SheetCell.Unknown, Ibnr)]);
                continue;
            }

            var ultimate = block.At(row, Ultimate);
            block.PutRow(
                row,
                origin.Origin,
                SheetCell.Number(latest.Age, SheetCell.General),
                SheetCell.Live($"{data.At(row, losses.ColumnOf(latest.Age))}"),
                factors.ToUltimate(latest.Age),
                SheetCell.Number(origin.EarnedShare, SheetCell.Percent),
                Earned(block, row, $"{block.At(row, Latest)}*{block.At(row, ToUltimate)}"),
                SheetCell.Number(origin.Paid),
                SheetCell.Number(origin.Reported),
                origin.Paid is null ? SheetCell.Unknown : SheetCell.Live($"{ultimate}-{block.At(row, Paid)}"),
                origin.Reported is null ? SheetCell.Unknown : SheetCell.Live($"{ultimate}-{block.At(row, Reported)}")
            );
        }

        var hasUnpaid = result.Total?.Unpaid is not null;
        var hasIbnr = result.Total?.Ibnr is not null;
        SheetCell[] total =
        [
            "Total",
            "",
            block.Sum(Latest),
            "",
            "",
            block.Sum(Ultimate, result.Total?.Ultimate is not null),
            block.Sum(Paid, hasUnpaid),
            block.Sum(Reported, hasIbnr),
            block.Sum(Unpaid, hasUnpaid),
            block.Sum(Ibnr, hasIbnr),
        ];
        block.PutRow(Count, Block.Bold(total));
        return block;
    }

    private Block WriteBornhuetterFerguson(MethodResult result, Block ladder)
    {
        var block = sheet.Table(
            losses.BornhuetterFerguson.Title(),
            "Ultimate is the latest loss plus the expected losses to come. Benktander repeats the step with that "
                + "ultimate as the expected loss. The expected loss ratios are inputs here, and do not follow a "
                + $"changed factor. {result.Note}",
            [
                "Origin",
                "Premium",
                "Expected loss ratio",
                "Share to come",
                "Expected to come",
                "Ultimate",
                "Benktander ultimate",
            ],
            Count + 1
        );
        foreach (var (row, origin) in segment.Origins.Index())
        {
            if (result.Origins[row] is not { Ultimate: not null, ExpectedLossRatio: { } ratio })
            {
                block.PutRow(row, [origin.Origin, .. Enumerable.Repeat(SheetCell.Unknown, Benktander)]);
                continue;
            }

            var latest = ladder.At(row, Latest);
            var undeveloped = block.At(row, Undeveloped);
            var premium = block.At(row, Premium) + (origin.EarnedShare < 1 ? $"/{ladder.At(row, EarnedShare)}" : "");
            var whole = $"{latest}+{block.At(row, ToCome)}";
            block.PutRow(
                row,
                origin.Origin,
                SheetCell.Input(origin.EarnedPremium),
                SheetCell.Input(ratio, SheetCell.Percent),
                SheetCell.Live($"1-1/{ladder.At(row, ToUltimate)}", SheetCell.Percent),
                SheetCell.Live($"{premium}*{block.At(row, LossRatio)}*{undeveloped}"),
                Earned(ladder, row, whole),
                Earned(ladder, row, $"{latest}+({whole})*{undeveloped}")
            );
        }

        var isWhole = result.Total?.Ultimate is not null;
        SheetCell[] total =
        [
            "Total",
            block.Sum(Premium, isWhole),
            "",
            "",
            block.Sum(ToCome, isWhole),
            block.Sum(Ultimate, isWhole),
            block.Sum(Benktander, isWhole),
        ];
        block.PutRow(Count, Block.Bold(total));
        return block;
    }

    private SheetCell Earned(Block ladder, int row, string whole)
    {
        var earned = $"{ladder.At(row, EarnedShare)}*({whole})";
        return segment.Origins[row] is { EarnedShare: < 1, Paid: not null }
            ? SheetCell.Live($"MAX({ladder.At(row, Paid)},{earned})")
            : SheetCell.Live($"{earned}");
    }
}
