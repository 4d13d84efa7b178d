using System.Text.RegularExpressions;

namespace Bondy.Spreadsheets;

/// <summary>A column whose values, such as Paid and Incurred, say what each row's amounts are.</summary>
internal static partial class MeasureColumn
{
    public static bool Is(Column column, IReadOnlyList<string> texts)
    {
        var names = texts.Where(text => text != column.Header).Distinct().Take(FieldsBuilder.MaxFields).ToList();
        names.RemoveAll(name => CountLabels.ReportedAmong(name, texts) is not null);
        var fields = names.ConvertAll(Measures.FieldOf);
        if (!fields.Exists(Measures.IsLoss) || Status().IsMatch(column.Words))
        {
            return false;
        }

        // "Auto paid" and "Home paid" tell books apart, not measures.
        var known = fields.OfType<string>().ToList();
        var others = names.Count(name => Measures.FieldOf(name) is null && Measures.IsOther(name));
        var spellings = names.Where(name => Measures.FieldOf(name) is not null).Select(Vocabulary.Words).Distinct();
        return Heading().IsMatch(column.Words)
            || (known.Distinct().Count() == spellings.Count() && 2 * (known.Count + others) > names.Count);
    }

    [GeneratedRegex(@"^(field|measure|metric|variable|item|mesure|kennzahl|medida|misura)$")]
    private static partial Regex Heading();

    [GeneratedRegex(@"\b(status|statut|estado|stato)\b")]
    public static partial Regex Status();
}
