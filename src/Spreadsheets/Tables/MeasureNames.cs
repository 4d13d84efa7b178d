namespace Bondy.Spreadsheets;

/// <summary>The field that each row's amounts belong to, in a table with a column of measures.</summary>
internal sealed class MeasureNames
{
    private readonly Dictionary<int, int> _statedAbove = [];
    private readonly Labels _labels = new();
    private readonly Grid _grid;
    private readonly int _column;
    private readonly List<string> _fields;

    /// <param name="field">For rows that name none.</param>
    public MeasureNames(SheetTable table, Column column, TableEntries entries, string field)
    {
        _grid = table.Grid;
        _column = column.Index;
        var stated = -1;
        foreach (var row in entries.All.Select(entry => entry.Row))
        {
            // A matrix may state a measure once, beside its first origin.
            if (table.IsMatrix && _grid[row, _column].IsEmpty && stated >= 0)
            {
                _statedAbove[row] = stated;
                continue;
            }

            stated = _labels.Find(_grid[row, _column], row, _column);
        }

        var texts = _labels.All.ConvertAll(label => label.Text);
        var isExact = table.Layout == Layout.Bermuda && column.Header == column.Name;
        _fields = texts.ConvertAll(text => text.Length == 0 ? field : text);
        if (!isExact)
        {
            // Gross paid and net paid must not both become paid_loss.
            _fields = _fields.ConvertAll(text =>
                CountLabels.ReportedAmong(text, texts) is null ? text : FieldMeanings.ReportedCount
            );
            var claims = texts
                .Where(text => CountLabels.ReportedAmong(text, texts) is null)
                .DistinctBy(Vocabulary.Words)
                .Select(Measures.FieldOf)
                .OfType<string>()
                .CountBy(name => name)
                .ToDictionary();
            _fields = _fields.ConvertAll(text =>
                Measures.FieldOf(text) is { } known && claims.GetValueOrDefault(known) == 1 ? Keep(text, known) : text
            );
        }
    }

    public string Of(int row) =>
        _fields[_statedAbove.TryGetValue(row, out var above) ? above : _labels.Find(_grid[row, _column], row, _column)];

    private static string Keep(string text, string known) =>
        known == Measures.OutstandingField && Vocabulary.Change().IsMatch(Vocabulary.Words(text)) ? text : known;
}
