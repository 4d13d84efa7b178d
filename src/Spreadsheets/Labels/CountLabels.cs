using System.Text.RegularExpressions;

namespace Bondy.Spreadsheets;

/// <summary>Labels that say claim counts only by their company, or among the other words of a file's name.</summary>
internal static partial class CountLabels
{
    /// <summary>The field for a title that names a count.</summary>
    public static string? FieldOf(string title) =>
        FieldMeanings.OfHeading(title) is var meaning && meaning.IsCount() ? meaning.StandardName() : null;

    /// <summary>The field for a name such as auto-closed-counts or auto-claim-counts.</summary>
    public static string? FieldOfFile(string stem)
    {
        var words = Vocabulary.Words(stem);
        var namesLoss = words.Split(' ').Any(word => Measures.LossField(word) is not null);
        return FieldOf(stem) ?? (namesLoss ? null : FieldOf(Ending().Match(words).Value));
    }

    /// <summary>
    /// "Reported claims" are losses, unless they stand beside "Closed claims" and the losses are worded another way.
    /// </summary>
    /// <param name="all">The table's headings, or its measures.</param>
    /// <returns>The field, if the label is such a count.</returns>
    public static string? ReportedAmong(string label, IEnumerable<string> all)
    {
        var words = Vocabulary.Words(label);
        if (!ReportedAlone().IsMatch(words))
        {
            return null;
        }

        var others = all.Select(Vocabulary.Words).Where(other => other != words).ToList();
        var hasOwnLoss = others.Exists(other =>
            Measures.LossField(other) is Measures.ReportedField or Measures.IncurredField
        );
        if (!(HasTwin("closed") || HasTwin("open")) || (HasTwin("paid") && !hasOwnLoss))
        {
            return null;
        }

        return words == "reported claims" ? "reported_claims" : FieldMeanings.ReportedCount;

        bool HasTwin(string state) => others.Contains(words.Replace("reported", state, StringComparison.Ordinal));
    }

    [GeneratedRegex(@"^(counts?|claims?|numbers?|num|no|of|closed|settled|open|outstanding|pending|notified)$")]
    public static partial Regex Word();

    [GeneratedRegex(@"^(cum |cumulative )?(claims )?reported( claims)?$")]
    private static partial Regex ReportedAlone();

    [GeneratedRegex(@"\b((closed|open) claims|(claims? )?counts?)$")]
    private static partial Regex Ending();
}
