using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>One loss's data, link ratios, averages and selected factors, and the methods that rest on them.</summary>
internal sealed class DataSheet(SheetWriter sheet, SegmentReview segment, Losses losses)
{
    private IReadOnlyList<LinkColumn> Links => losses.Table.Links;

    public IReadOnlyList<LiveUltimates> Write()
    {
        sheet.Note(Captions.Key);
        var data = WriteLosses();
        var ratios = ByLink("Link ratios", "Each loss over the one before. A loss of zero or less gives no ratio.");
        var flags = ByLink("Use (1) or exclude (0)", "The averages follow these flags.");
        var factors = new FactorTable(sheet, segment, losses);
        var methods = new MethodTables(sheet, segment, new LossTables(losses, data, factors)).Write();
        WriteOutliers();
        var grids = new RatioGrids(
            data,
            ratios,
            flags,
            ByLink("Working: the ratios in use", null),
            ByLink("Working: their order, from the latest", null)
        );
        var narrowed = Links.Any(link => RatioGrids.IsNarrowed(losses.AverageOf(link)));
        if (narrowed)
        {
            grids = grids with
            {
                Recent = ByLink("Working: the ratios recent enough for the chosen average", null),
                Taken = ByLink("Working: taken into the chosen average (1) or not (0)", null),
            };
        }

        var rows = losses.Table.Losses.Index().ToDictionary(origin => origin.Item.Origin, origin => origin.Index);
        foreach (var (index, link) in Links.Index())
        {
            var place = new LinkPlace(index + 1, losses.ColumnOf(link.Age), losses.ColumnOf(link.ToAge));
            foreach (var ratio in link.Ratios)
            {
                grids.Fill(rows[ratio.Origin], place, ratio, losses.AverageOf(link));
            }

            factors.Fill(link, place, grids);
        }

        return methods;
    }

    private Block WriteLosses()
    {
        var origins = losses.Table.Losses;
        var restated = losses.RestatedBy is null ? null : " as the review restated it";
        var block = sheet.Table(
            $"Cumulative {losses.Word} losses",
            $"The field {losses.Table.Field}{restated}, by age in months from the origin's start.",
            ["Origin", .. losses.Ages.Select(Words.Age)],
            origins.Count
        );
        foreach (var (row, origin) in origins.Index())
        {
            block.Put(row, 0, origin.Origin);
            foreach (var cell in origin.Cells)
            {
                block.Put(row, losses.ColumnOf(cell.Age), SheetCell.Input(cell.Loss));
            }
        }

        return block;
    }

    private Block ByLink(string title, string? note)
    {
        var origins = losses.Table.Losses;
        var block = sheet.Table(title, note, ["Origin", .. Links.Select(link => link.Label)], origins.Count);
        foreach (var (row, origin) in origins.Index())
        {
            block.Put(row, 0, origin.Origin);
        }

        return block;
    }

    private void WriteOutliers()
    {
        var outliers = Links
            .SelectMany(link =>
                link.Ratios.Where(ratio => ratio.Outlier).Select(ratio => $"{ratio.Origin} at {link.Label}")
            )
            .ToList();
        if (outliers.Count > 0)
        {
            sheet.Heading("Outlying link ratios");
            sheet.Paragraph($"Outside the 99% range that the link's others predict: {string.Join("; ", outliers)}.");
        }
    }
}
