namespace Bondy.Spreadsheets;

/// <param name="Field">For an amount or a key, the name that it is stored under.</param>
internal sealed record Column(int Index, string Header, Role Role, string? Field = null)
{
    public string Words { get; } = Vocabulary.Words(Header);

    /// <summary>The heading as a field's name.</summary>
    public string Name =>
        Vocabulary.Spelling(IsCountBySign ? Header.Replace("#", " number ", StringComparison.Ordinal) : Header)
            is { Length: > 0 } words
            ? words.Replace(' ', '_')
            : $"column_{Grid.Letters(Index)}";

    public FieldMeaning Meaning => FieldMeanings.OfHeading(Header);

    // Without its sign, "# reported" would name a loss.
    private bool IsCountBySign => Header.Contains('#', StringComparison.Ordinal) && Meaning.IsCount();
}

/// <summary>A block of a sheet that holds a triangle, with each column's role.</summary>
/// <param name="HeaderRow">-1 when the sheet starts with data.</param>
/// <param name="EndRow">One past its last row.</param>
internal sealed record SheetTable(Grid Grid, Layout Layout, int HeaderRow, int EndRow, IReadOnlyList<Column> Columns)
{
    /// <summary>The row after the table above it, or 0.</summary>
    public int TopRow { get; init; }

    /// <summary>In a matrix, the age and valuation columns hold amounts, and their headings the development.</summary>
    public bool IsMatrix => Layout is Layout.Matrix or Layout.TransposedMatrix;

    /// <summary>True when the matrix has no ages, so that its columns were numbered.</summary>
    public bool AgesAssumed { get; init; }

    /// <summary>True when origins have numbers, not dates. A column of -1 means that its rows are counted.</summary>
    public bool OriginsNumbered { get; init; }

    /// <summary>The nearest lines of text above it, nearest first, then the sheet's name.</summary>
    public IEnumerable<string> Titles =>
        Enumerable
            .Range(TopRow, Math.Max(0, HeaderRow + 1 - TopRow))
            .Reverse()
            .Take(5)
            .Select(Grid.Line)
            .Append(Grid.Sheet ?? "");

    /// <summary>In a long table with a column of measures, the amounts that they name.</summary>
    public Column? Measured =>
        IsMatrix || this[Role.FieldName] is null
            ? null
            : All(Role.Amount)
                .OrderByDescending(column => Measures.Unnamed().IsMatch(column.Words))
                .FirstOrDefault(column => Measures.FieldOf(column.Header) is null)
                ?? this[Role.Amount];

    public Column? this[Role role] => Columns.FirstOrDefault(column => column.Role == role);

    public Column[] All(params Role[] roles) => [.. Columns.Where(column => roles.Contains(column.Role))];

    public override string ToString()
    {
        var column = Grid.IsPanel ? $", column {Grid.Letters(All(Role.Age, Role.Valuation)[0].Index)}" : "";
        return $"row {HeaderRow + 1}{column}{(Grid.Sheet is null ? "" : $" of sheet {Quote(Grid.Sheet)}")}";
    }
}
