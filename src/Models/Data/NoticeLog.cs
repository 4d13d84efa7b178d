namespace Bondy.Models.Data;

/// <summary>Gathers notices, merging the cells of those that share a code.</summary>
internal sealed class NoticeLog
{
    private readonly OrderedDictionary<string, Gathered> _notices = [];

    public void Add(string code, string message, params IEnumerable<CellReference> cells)
    {
        if (!_notices.TryGetValue(code, out var notice))
        {
            notice = new Gathered(message, []);
            _notices[code] = notice;
        }

        notice.Cells.AddRange(cells);
    }

    public void Add(IEnumerable<Notice> notices)
    {
        foreach (var notice in notices)
        {
            Add(notice.Code, notice.Message, notice.Cells);
        }
    }

    public IReadOnlyList<Notice> ToList() =>
        [
            .. _notices.Select(notice => new Notice(
                notice.Key,
                notice.Value.Message,
                [.. notice.Value.Cells.Distinct()]
            )),
        ];

    private sealed record Gathered(string Message, List<CellReference> Cells);
}
