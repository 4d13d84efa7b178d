using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>Each link's averages and selected factor, then the tail.</summary>
internal sealed class FactorTable
{
    // Of a factor this near 1, the share that is left cannot be read back.
    private const double FlatLink = 1e-10;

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

    public FactorTable(SheetWriter sheet, SegmentReview segment, Losses losses)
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
        foreach (var judgement in JudgementWords.OnFactors(segment, losses.Kind, losses.Judgements))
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
        var selected =
            _losses.JudgementOf(link)?.Factor is null && !_losses.IsHeld
                ? SheetCell.Live($"IF(ISNUMBER({chosen}),{chosen},1)", SheetCell.Factor)
                : SheetCell.Input(link.Selected, SheetCell.Factor);
        Put(Row.Selected, column, selected);
        var product = SheetCell.Live($"{At(Row.Selected, column)}*{At(Row.ToUltimate, column + 1)}", SheetCell.Factor);
        Put(Row.ToUltimate, column, product);
    }

    /// <summary>
    /// From an age inside a link, that link's factor is raised to the share that the review's curve leaves of it. From
    /// before the first link, the curve's factor to that link is a number.
    /// </summary>
    /// <param name="reviewed">The factor as the review has it.</param>
    public SheetCell ToUltimate(double age, double reviewed)
    {
        var table = _losses.Table;
        var begun = table.Links.Count(link => link.Age < age - Losses.SameAge);
        var rest = At(Row.ToUltimate, begun + 1);
        var part = reviewed / table.Links.Skip(begun).Aggregate(table.SelectedTail, (all, link) => all * link.Selected);
        if (age < table.Links[0].Age - Losses.SameAge)
        {
            return SheetCell.Live($"{part}*{rest}", SheetCell.Factor);
        }

        if (begun == 0 || table.Links[begun - 1].ToAge <= age + Losses.SameAge)
        {
            return SheetCell.Live($"{rest}", SheetCell.Factor);
        }

        var inside = table.Links[begun - 1];
        var share =
            Math.Abs(inside.Selected - 1) > FlatLink
                ? Math.Log(part) / Math.Log(inside.Selected)
                : (inside.ToAge - age) / (inside.ToAge - inside.Age);
        return SheetCell.Live($"{At(Row.Selected, begun)}^({share})*{rest}", SheetCell.Factor);
    }

    private string At(Row row, int column) => _block.At((int)row, column);

    private void Put(Row row, int column, SheetCell entry) =>
        _block.Put((int)row, column, entry with { IsBold = row == Row.Selected });
}
