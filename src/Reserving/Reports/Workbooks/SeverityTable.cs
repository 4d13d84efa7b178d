using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Methods;
using Bondy.Reserving.Worksheets;

namespace Bondy.Reserving.Reports.Workbooks;

/// <summary>Each link's closing share and severity, and from them the cost of a claim that is not closed.</summary>
internal sealed class SeverityTable
{
    private const int Share = 1;
    private const int Severity = 2;
    private const int PerClaim = 3;

    private const string Note =
        "Severity is paid over the claims that close, at the newest origin's level of cost. Links with few claims "
        + "share one. The severities are inputs here, and do not follow a changed trend.";

    private readonly IReadOnlyList<LinkSeverity> _links;
    private readonly DateOnly _newest;
    private readonly Block _block;

    public SeverityTable(SheetWriter sheet, SegmentReview segment, IReadOnlyList<LinkSeverity> links, double? trend)
    {
        _links = links;
        _newest = segment.Origins[^1].PeriodEnd;
        string[] headings = ["Link", "Share that closes", "Severity", "Unpaid for each claim at its start"];
        _block = sheet.Table("Claims and severities", Note, headings, links.Count + 2);
        foreach (var (row, link) in links.Index())
        {
            var share = _block.At(row, Share);
            var perClaim = $"{share}*{_block.At(row, Severity)}+(1-{share})*{_block.At(row + 1, PerClaim)}";
            _block.PutRow(
                row,
                $"{Words.Age(link.Age)}-{Words.Age(link.ToAge)}",
                SheetCell.Input(link.ClosingShare, SheetCell.Percent),
                SheetCell.Input(link.Severity, SheetCell.Average),
                SheetCell.Live($"{perClaim}", SheetCell.Average)
            );
        }

        _block.PutRow(
            links.Count,
            "Later",
            SheetCell.Number(1, SheetCell.Percent),
            SheetCell.Input(links[^1].Severity, SheetCell.Average),
            SheetCell.Live($"{_block.At(links.Count, Severity)}", SheetCell.Average)
        );
        _block.PutRow(TrendRow, "Severity trend, a year", "", SheetCell.Input(trend, SheetCell.Percent));
    }

    private int TrendRow => _links.Count + 1;

    /// <summary>From an age inside a link, it lies between the link's two ends.</summary>
    public SheetCell UnpaidPerClaim(double age)
    {
        var begun = _links.Count(link => link.Age < age - Losses.SameAge);
        var next = _block.At(begun, PerClaim);
        if (begun == 0 || _links[begun - 1].ToAge <= age + Losses.SameAge)
        {
            return SheetCell.Live($"{next}", SheetCell.Average);
        }

        var inside = _links[begun - 1];
        var left = (inside.ToAge - age) / (inside.ToAge - inside.Age);
        return SheetCell.Live($"{next}+{left}*({_block.At(begun - 1, PerClaim)}-{next})", SheetCell.Average);
    }

    public SheetCell CostLevel(OriginFigures origin)
    {
        var years = FrequencySeverityMethod.YearsFromNewest(origin.PeriodEnd, _newest);
        return SheetCell.Live($"(1+{_block.At(TrendRow, Severity)})^({years})", SheetCell.Factor);
    }
}
