using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>Each link's averages and selected factor, then the tail.</summary>
internal sealed class FactorTable
{
    private const string Note =
        "Type over a selected factor or the tail to see its effect. A link with no average has a factor of 1.";

    private static readonly string[] Labels =
    [
        "Volume-weighted",
        "Simple",
        "Volume-weighted, latest 3",
        "Volume-weighted, latest 5",
        "Simple, without high and low",
        "Bondy's fitted factor",
        "Chosen average",
        "Selected factor",
        "Factor to ultimate",
    ];

    private readonly Losses _losses;
    private readonly Block _block;

    public FactorTable(SheetWriter sheet, Losses losses)
    {
        _losses = losses;
        var table = losses.Table;
        string[] headings = ["Link", .. table.Links.Select(link => link.Label), "Tail"];
        _block = sheet.Table("Averages and selected factors", Note, headings, Labels.Length);
        foreach (var (row, label) in Labels.Index())
        {
            _block.Put(row, 0, SheetCell.Text(label) with { IsBold = row == (int)Row.Selected });
        }

        var tail = table.Links.Count + 1;
        Put(Row.Bondy, tail, SheetCell.Simulated(table.BondyTail, SheetCell.Factor));
        Put(Row.Selected, tail, SheetCell.Input(table.SelectedTail, SheetCell.Factor));
        Put(Row.ToUltimate, tail, SheetCell.Live($"{At(Row.Selected, tail)}", SheetCell.Factor));
        foreach (var judgement in JudgementWords.OnFactors(losses.Kind, losses.Judgements))
        {
            sheet.Paragraph(judgement.Sentence);
        }
    }

    private enum Row
    {
        Volume,
        Simple,
        LatestThree,
        LatestFive,
        WithoutHighAndLow,
        Bondy,
        Chosen,
        Selected,
        ToUltimate,
    }

    public void Fill(LinkColumn link, LinkPlace place, RatioGrids grids)
    {
        var column = place.Column;
        Put(Row.Volume, column, grids.Volume(place));
        Put(Row.Simple, column, grids.Simple(place, withoutHighAndLow: false));
        Put(Row.LatestThree, column, grids.VolumeOfLatest(place, 3));
        Put(Row.LatestFive, column, grids.VolumeOfLatest(place, 5));
        Put(Row.WithoutHighAndLow, column, grids.Simple(place, withoutHighAndLow: true));
        Put(Row.Bondy, column, SheetCell.Simulated(link.Bondy?.Mean, SheetCell.Factor));
        Put(Row.Chosen, column, grids.Chosen(place, _losses.AverageOf(link)));
        var chosen = At(Row.Chosen, column);
        var selected = _losses.JudgementOf(link)?.Factor is null
            ? SheetCell.Live($"IF(ISNUMBER({chosen}),{chosen},1)", SheetCell.Factor)
            : SheetCell.Input(link.Selected, SheetCell.Factor);
        Put(Row.Selected, column, selected);
        var product = SheetCell.Live($"{At(Row.Selected, column)}*{At(Row.ToUltimate, column + 1)}", SheetCell.Factor);
        Put(Row.ToUltimate, column, product);
    }

    /// <summary>An age inside a link takes that link's factor to the power of the share that is left.</summary>
    public SheetCell ToUltimate(double age)
    {
        var links = _losses.Table.Links;
        var begun = links.Count(link => link.Age < age - Losses.SameAge);
        var rest = At(Row.ToUltimate, begun + 1);
        if (begun == 0 || links[begun - 1].ToAge <= age + Losses.SameAge)
        {
            return SheetCell.Live($"{rest}", SheetCell.Factor);
        }

        var inside = links[begun - 1];
        return SheetCell.Live(
            $"{At(Row.Selected, begun)}^(({inside.ToAge}-{age})/({inside.ToAge}-{inside.Age}))*{rest}",
            SheetCell.Factor
        );
    }

    private string At(Row row, int column) => _block.At((int)row, column);

    private void Put(Row row, int column, SheetCell entry) =>
        _block.Put((int)row, column, entry with { IsBold = row == Row.Selected });
}
