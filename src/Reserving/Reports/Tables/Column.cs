namespace Bondy.Reserving.Reports.Tables;

internal sealed record Column<T>(string Heading, Func<T, string> Text);

internal static class Columns
{
    /// <summary>Leaves out each column that is unknown in every row.</summary>
    public static Table Tabulate<T>(string title, IReadOnlyList<T> rows, params IEnumerable<Column<T>> columns)
    {
        var known = columns.Where(column => rows.Any(row => column.Text(row) != Words.Unknown)).ToList();
        return new Table(
            title,
            [.. known.Select(column => (TableCell)column.Heading)],
            [.. rows.Select(row => known.ConvertAll(column => (TableCell)column.Text(row)))]
        );
    }
}
