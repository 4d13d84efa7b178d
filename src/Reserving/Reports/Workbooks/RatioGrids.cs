using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>A link's column in the tables by link, and the columns of its two ages in the table of losses.</summary>
internal sealed record LinkPlace(int Column, int From, int To);

/// <summary>The tables by origin and link, and the formulas of the averages over them.</summary>
internal sealed record RatioGrids(Block Data, Block Ratios, Block Flags, Block InUse, Block Order)
{
    /// <summary>This and the next are there only when a chosen average leaves out ratios that are in use.</summary>
    public Block? Recent { get; init; }

    public Block? Taken { get; init; }

    public static bool IsNarrowed(Average average) => average.Latest is not null || average.WithoutHighAndLow;

    public void Fill(int row, LinkPlace place, ObservedRatio observed, Average chosen)
    {
        var column = place.Column;
        var from = Data.At(row, place.From);
        var flag = Flags.At(row, column);
        Ratios.Put(row, column, SheetCell.Live($"IF({from}>0,{Data.At(row, place.To)}/{from},\"\")", SheetCell.Factor));
        Flags.Put(row, column, SheetCell.Input(observed.Excluded ? 0 : 1, SheetCell.General));
        InUse.Put(row, column, SheetCell.Live($"IF({flag}=1,{Ratios.At(row, column)},\"\")", SheetCell.Factor));
        Order.Put(row, column, SheetCell.Live($"IF({flag}=1,SUM({Flags.Down(column, row)}),\"\")", SheetCell.General));
        if (Recent is null || Taken is null)
        {
            return;
        }

        var isRecent = chosen.Latest is { } latest ? $"AND({flag}=1,{Order.At(row, column)}<={latest})" : $"{flag}=1";
        Recent.Put(row, column, SheetCell.Live($"IF({isRecent},{Ratios.At(row, column)},\"\")", SheetCell.Factor));
        var taken = chosen.WithoutHighAndLow ? $"IF({IsHighOrLow(Recent, row, column)},0,1)" : "1";
        Taken.Put(row, column, SheetCell.Live($"IF({isRecent},{taken},0)", SheetCell.General));
    }

    public SheetCell Volume(LinkPlace place) => Volume(place, Flags, "1");

    public SheetCell VolumeOfLatest(LinkPlace place, int count) => Volume(place, Order, $"\"<={count}\"");

    public SheetCell Simple(LinkPlace place, bool withoutHighAndLow) => Simple(place, InUse, withoutHighAndLow);

    public SheetCell Chosen(LinkPlace place, Average average) =>
        average.Weighting == Weighting.Volume
            ? Volume(place, Taken ?? Flags, "1")
            : Simple(place, Recent ?? InUse, average.WithoutHighAndLow);

    /// <summary>Among equal ratios, the low is the oldest and the high is the latest.</summary>
    private static string IsHighOrLow(Block ratios, int row, int column)
    {
        var all = ratios.Down(column);
        var ratio = ratios.At(row, column);
        var isLow = $"MATCH(MIN({all}),{all},0)={row + 1}";
        var isHigh = $"AND({ratio}=MAX({all}),COUNTIF({ratios.Down(column, row)},{ratio})=1)";
        return $"IF(COUNT({all})<3,FALSE,OR({isLow},{isHigh}))";
    }

    private static SheetCell Simple(LinkPlace place, Block ratios, bool withoutHighAndLow)
    {
        var all = ratios.Down(place.Column);
        var mean = $"IF(COUNT({all})>0,AVERAGE({all}),\"n/a\")";
        return withoutHighAndLow
            ? SheetCell.Live(
                $"IF(COUNT({all})<3,{mean},(SUM({all})-MAX({all})-MIN({all}))/(COUNT({all})-2))",
                SheetCell.Factor
            )
            : SheetCell.Live($"{mean}", SheetCell.Factor);
    }

    private SheetCell Volume(LinkPlace place, Block tested, string criterion)
    {
        var from = $"SUMIF({tested.Down(place.Column)},{criterion},{Data.Down(place.From)})";
        var to = $"SUMIF({tested.Down(place.Column)},{criterion},{Data.Down(place.To)})";
        return SheetCell.Live($"IF({from}>0,{to}/{from},\"n/a\")", SheetCell.Factor);
    }
}
