using System.Globalization;
using Bondy.Models.Data;

namespace Bondy.Models.Changes;

/// <summary>Says which change in the handling of claims was found, what was done about it, and what to do.</summary>
internal static class ChangeNotices
{
    public static void NoteCounts(List<ClaimHistory> book, bool hasClosed, bool hasOpen, NoticeLog notices)
    {
        if (hasOpen)
        {
            var sought = hasClosed
                ? "in the speed of settlement, and in any case reserves"
                : "in any case reserves. Closed counts would show the speed of settlement too";
            notices.Add("counts_used", $"The claim counts were searched for a change {sought}.");
        }
        else if (book.Exists(history => history.Cells.Any(cell => cell.Open is not null)))
        {
            var gaps = book.SelectMany(
                history => history.Earned.Where(cell => cell.Open is null),
                (history, cell) => history.Origin.CellAt(cell.Date)
            );
            notices.Add(
                "counts_incomplete",
                "The claim counts are not used, since some cells lack them. Give two of reported_count, closed_count and open_count in every cell.",
                gaps
            );
        }
    }

    public static Notice Settlement(List<ClaimHistory> book, ChangePoint change, double weight)
    {
        var (pace, error) = change.Size > 0 ? ("faster", "overstate") : ("slower", "understate");
        return new Notice(
            SeriousNotices.SettlementChanged,
            $"Since about {Month(change)} claims have closed {Percent(change)} {pace}, so paid link ratios as they stand {error} the reserve. "
                + $"{Done(weight, "speed")} Ask the claims team whether it is real, and compare Berquist and Sherman's paid method.",
            Latest(book)
        );
    }

    public static Notice CaseAdequacy(List<ClaimHistory> book, ChangePoint change, double weight)
    {
        var (way, error) = change.Size > 0 ? ("risen", "overstate") : ("fallen", "understate");
        return new Notice(
            SeriousNotices.CaseAdequacyChanged,
            $"Since about {Month(change)} the average case reserve has {way} {Percent(change)} against its trend, so reported link ratios as they stand {error} the reserve. "
                + $"{Done(weight, "strength")} Ask the claims team whether their reserving changed, and compare Berquist and Sherman's reported method.",
            Latest(book)
        );
    }

    public static Notice WithoutCounts(List<ClaimHistory> book, ChangePoint change, bool isCase)
    {
        var cause = (isCase, change.Size > 0) switch
        {
            (true, true) => "stronger case reserves, which make reported losses overstate",
            (true, false) => "weaker case reserves, which make reported losses understate",
            (false, true) => "slower settlement, which makes paid losses understate",
            (false, false) => "faster settlement, which makes paid losses overstate",
        };
        return new Notice(
            isCase ? SeriousNotices.CaseAdequacyChanged : SeriousNotices.SettlementChanged,
            $"Since about {Month(change)} case reserves have {(change.Size > 0 ? "risen" : "fallen")} {Percent(change)} against paid losses of the same age. "
                + $"The likelier cause is {cause} the reserve. Add reported_count and closed_count so that Bondy can tell, and adjust for it; or else rely on the other loss.",
            Latest(book)
        );
    }

    private static string Done(double weight, string what) =>
        weight > 0
            ? $"Bondy has restated the history to today's {what}, with a weight of {100 * weight:0}%; set restate_history to false to undo that."
            : "Bondy has not adjusted for it.";

    private static string Month(ChangePoint change) => change.Since.ToString("MMMM yyyy", CultureInfo.InvariantCulture);

    private static string Percent(ChangePoint change) => $"{100 * Math.Abs(double.ExpM1(change.Size)):0}%";

    private static List<CellReference> Latest(List<ClaimHistory> book) =>
        book.ConvertAll(history => history.Origin.CellAt(history.Cells[^1].Date));
}
