namespace Bondy.Spreadsheets;

/// <summary>Sorts the columns of a long table that hold no dates into amounts, keys and the rest.</summary>
/// <param name="open">Those without a role.</param>
internal sealed class ValueColumns(
    Layout layout,
    Dictionary<int, ColumnSample> samples,
    List<Column> columns,
    List<Column> open
)
{
    public List<Column> Assigned()
    {
        var measures = columns.Find(column => column.Role == Role.FieldName) ?? open.Find(NamesMeasures);
        var value = measures is null ? null : ValueColumn(measures);
        if (value is null && measures?.Role != Role.FieldName)
        {
            measures = null;
        }

        return columns.ConvertAll(column =>
            column switch
            {
                _ when column == measures => column with { Role = Role.FieldName },
                _ when !open.Contains(column) => column,
                _ when column == value => column with { Role = Role.Amount, Field = OwnName(column) },
                _ when layout != Layout.ClaimListing && measures is null && ReportedCount(column) is { } count => As(
                    column,
                    Role.Amount,
                    count
                ),
                _ when layout == Layout.Bermuda => InBermuda(column, isStacked: measures is not null),
                _ when layout == Layout.ClaimListing => InListing(column),
                _ => InTable(column),
            }
        );
    }

    private static Column As(Column column, Role role, string field) => column with { Role = role, Field = field };

    private static string? KnownField(Column column) =>
        Measures.LossField(column.Header) ?? (Measures.IsPremium(column.Words) ? Cumulation.PremiumField : null);

    private string? ReportedCount(Column column) =>
        CountLabels.ReportedAmong(column.Header, open.Select(other => other.Header));

    private bool NamesMeasures(Column column) => MeasureColumn.Is(column, samples[column.Index].Texts);

    private bool HoldsAmounts(Column column) =>
        column.Meaning == FieldMeaning.ExpectedLossRatio
        || (samples[column.Index].IsNumber && !Vocabulary.Key().IsMatch(column.Words));

    /// <summary>The one column whose amounts the measures name.</summary>
    private Column? ValueColumn(Column measures)
    {
        var others = open.FindAll(column =>
            column != measures && KnownField(column) is null && column.Meaning != FieldMeaning.ExpectedLossRatio
        );
        var unnamed = others.Find(column => column.Words is "value" or "values" or "amount")
            ?? others.Find(column => HoldsAmounts(column) && Measures.Unnamed().IsMatch(column.Words));
        return unnamed
            ?? (others.FindAll(column => HoldsAmounts(column) && !IsTime(column)) is [var only] ? only : null);
    }

    private bool IsTime(Column column) =>
        (samples[column.Index].IsTime || samples[column.Index].IsAge)
        && (Vocabulary.Development().IsMatch(column.Words) || Vocabulary.Origin().IsMatch(column.Words))
        && (KnownField(column) is null || Vocabulary.UnitIn(column.Words) is not null || samples[column.Index].IsDates)
        && !Vocabulary.Key().IsMatch(column.Words);

    /// <summary>Bermuda's own names are kept as they are, so that its files read back the same.</summary>
    private string OwnName(Column column) =>
        layout == Layout.Bermuda && !Metadata.AttributeNames.Contains(column.Name) && column.Header.Any(char.IsLower)
            ? column.Header
            : column.Name;

    private Column InBermuda(Column column, bool isStacked)
    {
        var own = OwnName(column);
        if (isStacked || Metadata.AttributeNames.Contains(own))
        {
            return As(column, Role.Key, own);
        }

        if (column.Words == "dev lag")
        {
            return column;
        }

        if (KnownField(column) is { } known)
        {
            return As(column, Role.Amount, column.Header == column.Name ? own : known);
        }

        return As(column, HoldsAmounts(column) ? Role.Amount : Role.Key, own);
    }

    private Column InTable(Column column)
    {
        if (Metadata.AttributeNames.Contains(column.Name))
        {
            return As(column, Role.Key, column.Name);
        }

        if (IsTime(column))
        {
            return column;
        }

        if (KnownField(column) is { } known)
        {
            return As(column, Role.Amount, known);
        }

        if (Vocabulary.Note().IsMatch(column.Words) || samples[column.Index].Texts.Count == 0)
        {
            return column;
        }

        var isAmount = HoldsAmounts(column) && !Vocabulary.Claim().IsMatch(column.Words);
        return As(column, isAmount ? Role.Amount : Role.Key, column.Name);
    }

    /// <summary>Most of a listing's columns describe one claim, and would make a slice of each.</summary>
    private Column InListing(Column column)
    {
        if (Vocabulary.Claim().IsMatch(column.Words))
        {
            var isFirst = open.Find(other => Vocabulary.Claim().IsMatch(other.Words)) == column;
            var isChosen = columns.Exists(other => other.Role == Role.Claim);
            return isFirst && !isChosen ? column with { Role = Role.Claim } : column;
        }

        if (Metadata.AttributeNames.Contains(column.Name) || Vocabulary.Segment().IsMatch(column.Words))
        {
            return As(column, Role.Key, column.Name);
        }

        if (!HoldsAmounts(column) || IsTime(column) || !Measures.IsMoney(column.Words))
        {
            return column;
        }

        if (KnownField(column) is { } known)
        {
            return As(column, Role.Amount, known);
        }

        var isMoney = Measures.IsOther(column.Words) || Measures.Unnamed().IsMatch(column.Words);
        var isOnlyNumber =
            open.Count(other =>
                HoldsAmounts(other)
                && other.Meaning != FieldMeaning.ExpectedLossRatio
                && !Vocabulary.Claim().IsMatch(other.Words)
            ) == 1;
        return isMoney || isOnlyNumber ? As(column, Role.Amount, column.Name) : column;
    }
}
