namespace Bondy.Spreadsheets;

/// <summary>Chooses which of a long table's columns hold its origins and its development.</summary>
/// <param name="columns">All of them; those chosen are replaced by ones with a role.</param>
/// <param name="open">Those without a role; those chosen are removed.</param>
internal sealed class TimeColumns(
    List<Column> columns,
    List<Column> open,
    Dictionary<int, ColumnSample> samples,
    Search search
)
{
    private bool ByContent => search == Search.ByContent;

    public void Assign()
    {
        if (search == Search.Numbered)
        {
            PickNumbered();
            return;
        }

        PickOrigin();
        if (Of(Role.Age) is null)
        {
            PickValuation();
        }

        // An age places a cell more exactly than a bare year does.
        if (
            Of(Role.Valuation) is not { } valuation
            || (Of(Role.ValuationPart) is null && samples[valuation.Index].IsYears)
        )
        {
            PickAge();
        }

        if (Of(Role.Valuation) is null && Of(Role.Age) is null)
        {
            PickWithoutHeading();
        }
    }

    private static bool IsFree(Column column) =>
        Measures.LossField(column.Header) is null
        && column.Meaning == FieldMeaning.Other
        && !Measures.IsPremium(column.Words)
        && !Vocabulary.Key().IsMatch(column.Words);

    private static bool Develops(Column column) => Vocabulary.Development().IsMatch(column.Words);

    private void PickNumbered()
    {
        Pick(Role.Origin, column =>
            samples[column.Index].IsNumbering
            && (Vocabulary.Origin().IsMatch(column.Words) || Vocabulary.BarePeriod().IsMatch(column.Words))
            && !Develops(column)
        );

        // A calendar period's number is no age.
        Pick(Role.Age, column =>
            samples[column.Index].IsAge && Develops(column) && !column.Words.StartsWith("cal", StringComparison.Ordinal)
        );
    }

    private void PickOrigin()
    {
        Pick(Role.Origin, column =>
            IsTime(column)
            && Vocabulary.Origin().IsMatch(column.Words)
            && !Vocabulary.SecondaryOrigin().IsMatch(column.Words)
            && !Develops(column)
            && !Vocabulary.End().IsMatch(column.Words)
            && open.Exists(other => IsTime(other) && samples[other.Index].HasScatteredDays())
        );
        Pick(Role.Origin, column =>
            IsTime(column)
            && Vocabulary.Origin().IsMatch(column.Words)
            && !Develops(column)
            && !Vocabulary.End().IsMatch(column.Words)
        );
        Pick(Role.Origin, column => IsTime(column) && Vocabulary.Origin().IsMatch(column.Words) && !Develops(column));
        Pick(Role.Origin, column =>
            IsTime(column)
            && !Develops(column)
            && (Vocabulary.BarePeriod().IsMatch(column.Words) || (ByContent && IsFree(column)))
        );
        Pick(Role.OriginEnd, column =>
            IsTime(column)
            && Vocabulary.End().IsMatch(column.Words)
            && !Develops(column)
            && (Vocabulary.Origin().IsMatch(column.Words) || column.Words is "period end" or "end")
        );
        Pick(Role.OriginPart, column => IsPart(column, Of(Role.Origin)) && !Develops(column));
    }

    private void PickValuation()
    {
        // A lone date beside ages is the date of the extract.
        var hasAges = open.Exists(column => Develops(column) && samples[column.Index].IsAge);
        Pick(Role.Valuation, column =>
            IsTime(column) && Develops(column) && !(hasAges && samples[column.Index].Texts.Distinct().Count() == 1)
        );
        Pick(Role.ValuationPart, column =>
            IsPart(column, Of(Role.Valuation))
            && (!Develops(column) || column.Words.Split(' ')[0] == Of(Role.Valuation)?.Words.Split(' ')[0])
        );
    }

    private void PickAge()
    {
        Pick(Role.Age, column =>
            samples[column.Index].IsAge && Develops(column) && !column.Words.Contains("day", StringComparison.Ordinal)
        );
        if (Of(Role.Age) is not null)
        {
            columns.FindAll(column => column.Role == Role.Valuation).ForEach(column => Give(column, Role.Ignore));
        }
    }

    /// <summary>For a table in which no heading speaks of development.</summary>
    private void PickWithoutHeading()
    {
        Pick(Role.Valuation, column =>
            IsTime(column)
            && (
                column.Words is "date" or "datum" or "fecha" or "data"
                || Vocabulary.BarePeriod().IsMatch(column.Words)
                || (ByContent && IsFree(column))
            )
        );
        Pick(Role.Age, column =>
            Of(Role.Valuation) is null
            && samples[column.Index].IsAge
            && (Vocabulary.BarePeriod().IsMatch(column.Words) || (ByContent && IsFree(column) && open.Count > 1))
            && !column.Words.Contains("day", StringComparison.Ordinal)
        );
    }

    /// <summary>Amounts can look like years, or like Excel's dates.</summary>
    private bool IsTime(Column column) =>
        samples[column.Index].IsTime
        && (
            Develops(column)
            || Vocabulary.Origin().IsMatch(column.Words)
            || Sequences.AreTimes(samples[column.Index].Texts)
        );

    private bool IsPart(Column column, Column? year) =>
        year is not null
        && samples[year.Index].IsYears
        && PeriodPart.Is(column, samples[column.Index].Texts)
        && (Math.Abs(column.Index - year.Index) == 1 || column.Words.Split(' ')[0] == year.Words.Split(' ')[0]);

    private Column? Of(Role role) => columns.Find(column => column.Role == role);

    private void Pick(Role role, Predicate<Column> fits)
    {
        if (Of(role) is null && open.Find(fits) is { } column)
        {
            Give(column, role);
        }
    }

    private void Give(Column column, Role role)
    {
        columns[columns.IndexOf(column)] = column with { Role = role };
        open.Remove(column);
    }
}
