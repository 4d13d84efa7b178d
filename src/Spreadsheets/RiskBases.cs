namespace Bondy.Spreadsheets;

/// <summary>Tells underwriting periods from accident periods, and keeps a book's parts on one basis.</summary>
internal static class RiskBases
{
    public const string Key = "risk_basis";

    public static bool IsPolicy(Slice slice) =>
        slice.Metadata.Attributes[Key].ToString().Equals(nameof(RiskBasis.Policy), StringComparison.OrdinalIgnoreCase);

    public static Triangle Set(Triangle triangle, RiskBasis basis) =>
        new([.. triangle.Slices.Select(slice => With(slice, basis))]);

    /// <summary>A slice that states its own basis keeps it.</summary>
    /// <param name="firstOrigin">Its label, which may itself say UY2021.</param>
    public static Triangle FromHeading(Triangle triangle, SheetTable table, string firstOrigin, List<Notice> notices)
    {
        if (triangle.Slices.All(IsStated) || UnderwritingText(table, firstOrigin) is not { } text)
        {
            return triangle;
        }

        notices.Add(
            new Notice(
                "risk_basis_assumed",
                $"{Quote(text)} is read as saying that each origin holds the policies written in it, which run for a "
                    + "year. If it holds the accidents of its period, set risk_basis to accident."
            )
        );
        return new([.. triangle.Slices.Select(slice => IsStated(slice) ? slice : With(slice, RiskBasis.Policy))]);
    }

    /// <summary>
    /// For tables or files that are to be joined. A slice that states no basis is on policies if another part has the
    /// same slice on policies, since they would otherwise not meet.
    /// </summary>
    public static List<Triangle> Shared(IReadOnlyList<Triangle> parts, List<Notice> notices)
    {
        var onPolicies = parts
            .SelectMany((part, index) => part.Slices.Where(IsPolicy).Select(slice => (Slice: slice, Part: index)))
            .ToLookup(found => WithoutBasis(found.Slice), found => found.Part);
        var notice = new Notice(
            "risk_basis_shared",
            "Only some of a segment's tables say that its origins are underwriting periods, and all are read so. "
                + "Check that none of them is by accident period."
        );
        return [.. parts.Select((part, index) => new Triangle([.. part.Slices.Select(slice => Share(slice, index))]))];

        Slice Share(Slice slice, int part)
        {
            var others = onPolicies[WithoutBasis(slice)];
            if (IsStated(slice) || !others.Any() || others.Contains(part))
            {
                return slice;
            }

            if (!notices.Contains(notice))
            {
                notices.Add(notice);
            }

            return With(slice, RiskBasis.Policy);
        }
    }

    /// <summary>A title counts only where the origins' own heading leaves their kind open.</summary>
    private static string? UnderwritingText(SheetTable table, string firstOrigin)
    {
        var heading = table[Role.Origin]?.Header ?? "";
        if (Vocabulary.Accident().IsMatch(Vocabulary.Words($"{heading} {firstOrigin}")))
        {
            return null;
        }

        if (Array.Find([heading, firstOrigin], IsUnderwriting) is { } own)
        {
            return own;
        }

        return table.Titles.FirstOrDefault(title =>
            Vocabulary.Words(title) is var words
            && Vocabulary.UnderwritingPeriod().IsMatch(words)
            && !Vocabulary.Accident().IsMatch(words)
        );

        static bool IsUnderwriting(string text) =>
            Vocabulary.Words(text) is var words
            && (Vocabulary.UnderwritingPeriod().IsMatch(words) || Vocabulary.UnderwritingInShort().IsMatch(words));
    }

    private static bool IsStated(Slice slice) => slice.Metadata.Attributes[Key].Kind != ValueKind.None;

    private static Metadata WithoutBasis(Slice slice) => With(slice, RiskBasis.Accident).Metadata.Normalised();

    private static Slice With(Slice slice, RiskBasis basis)
    {
        var attributes = slice.Metadata.Attributes.With(Key, Value.Of(basis.ToString()));
        return slice with { Metadata = slice.Metadata with { Attributes = attributes } };
    }
}
