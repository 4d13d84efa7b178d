namespace Bondy.Reserving.Importing;

/// <summary>A column of a sheet, or a row if its table has origins across.</summary>
/// <param name="Choice">What the option columns calls it.</param>
internal sealed record LineRole(string Choice, Role Role, string? Field);

/// <param name="Index">From 0.</param>
/// <param name="Role">Null if it is in no table, or if the rows have the roles.</param>
internal sealed record PreviewColumn(int Index, string Letters, LineRole? Role);

internal sealed record PreviewCell(string Text, bool IsCited = false);

/// <param name="Index">From 0.</param>
/// <param name="Cells">One for each column that is shown.</param>
internal sealed record PreviewRow(int Index, IReadOnlyList<PreviewCell> Cells)
{
    public bool IsHeading { get; init; }

    /// <summary>Why it is not read, if it is not.</summary>
    public string? Skipped { get; init; }

    public LineRole? Role { get; init; }
}

/// <summary>Part of a sheet as its owner wrote it, with what each line was taken for.</summary>
internal sealed record SheetPreview(string? Name, IReadOnlyList<PreviewColumn> Columns, IReadOnlyList<PreviewRow> Rows)
{
    public int AllRows { get; init; }

    public int AllColumns { get; init; }

    public bool IsRead { get; init; }

    public bool RolesAreRows { get; init; }

    public bool IsCited => Rows.Any(row => row.Cells.Any(cell => cell.IsCited));
}
