namespace Bondy.Reserving.Importing;

/// <summary>One file of a book, as it was read.</summary>
internal abstract record BookFile(string FileName, IReadOnlyList<Notice> Notices);

internal sealed record NamedImport(string FileName, Import Import) : BookFile(FileName, Import.Notices);

internal sealed record NamedPremiums(string FileName, PremiumList List) : BookFile(FileName, List.Notices)
{
    public int Count => List.Count;
}

/// <summary>Makes one book of several files: other fields of the same segments, or other segments.</summary>
internal static class ReviewFiles
{
    private const string SegmentKey = "segment";

    /// <summary>A file whose name says which losses or counts it holds gives that name to its unnamed amounts.</summary>
    public static ImportOptions OptionsFor(string fileName, ImportOptions options) =>
        options with
        {
            Field = options.Field ?? TriangleFile.LossNamed(Stem(fileName)) ?? CountLabels.FieldOfFile(Stem(fileName)),
            Counts = options.Counts ?? true,
        };

    /// <summary>A triangle, or else a list of premiums if its field, its name or a heading says so.</summary>
    public static BookFile Read(
        string fileName,
        ArraySegment<byte> file,
        ImportOptions options,
        ImportLimits limits,
        CancellationToken cancellation = default
    )
    {
        var isPremium = options.Field == Cumulation.PremiumField;
        try
        {
            var reading = isPremium ? options with { Field = null } : OptionsFor(fileName, options);
            var import = TriangleFile.Read(file, reading, limits, cancellation);
            return new NamedImport(fileName, isPremium ? AsPremium(import) : import);
        }
        catch (InputException fault) when (fault.Code == "no_triangle")
        {
            var grids = TriangleFile.Grids(file, options, limits, cancellation);
            if (PremiumTable.Find(grids.Sheets, fileName, options) is { } table)
            {
                return new NamedPremiums(fileName, new PremiumList(table, grids.Separator, options));
            }

            if (!isPremium)
            {
                throw;
            }

            throw new InputException(
                "no_triangle",
                "No premiums were found. They need one column of origins and one of amounts; name them with columns.",
                "columns"
            );
        }
    }

    /// <summary>The files' notices come first, then any about joining them.</summary>
    public static Import Join(IReadOnlyList<BookFile> files)
    {
        if (files is [NamedImport only])
        {
            return only.Import;
        }

        var imports = files.OfType<NamedImport>().ToList();
        if (imports.Count == 0)
        {
            throw new InputException("no_triangle", "There is only premium. Add a file of paid or reported losses.");
        }

        var notices = files.SelectMany(file => file.Notices, Placed).ToList();
        var book = imports is [var losses] ? losses.Import.Triangle : JoinTriangles(imports, notices);
        foreach (var premiums in files.OfType<NamedPremiums>())
        {
            var own = new List<Notice>();
            try
            {
                book = premiums.List.AddTo(book, SegmentName(premiums, holdsPremium: true), own);
            }
            catch (InputException fault)
            {
                throw new InputException(fault.Code, $"{Place(premiums)}: {fault.Message}", fault.Field);
            }

            notices.AddRange(own.Select(notice => Placed(premiums, notice)));
        }

        return new Import(book, imports[0].Import.Reading.Describing(book), notices);
    }

    private static string Place(BookFile file) => $"In {InputException.Quote(Path.GetFileName(file.FileName))}";

    private static Notice Placed(BookFile file, Notice notice) => new(notice.Code, $"{Place(file)}: {notice.Message}");

    /// <summary>Premium that is laid out as a triangle.</summary>
    private static Import AsPremium(Import import)
    {
        if (import.Reading.Fields is not [var field])
        {
            throw InputException.Option(
                "field",
                "says that the file holds premium, but it has several kinds of amount. Leave it out."
            );
        }

        var triangle = new Triangle([
            .. import.Triangle.Slices.Select(slice => slice with { Cells = [.. slice.Cells.Select(Renamed)] }),
        ]);
        var columns = import.Reading.Columns.Select(column =>
            column.Field == field ? column with { Field = Cumulation.PremiumField } : column
        );
        return new Import(
            triangle,
            import.Reading.Describing(triangle) with
            {
                Columns = [.. columns],
            },
            import.Notices
        );

        Cell Renamed(Cell cell) =>
            new(
                cell.Period,
                cell.EvaluationDate,
                default(Fields).With(Cumulation.PremiumField, cell.Values[field]),
                cell.PreviousEvaluationDate
            );
    }

    private static Triangle JoinTriangles(List<NamedImport> files, List<Notice> notices)
    {
        var clash = Clash(RiskBases.Shared(files.ConvertAll(file => file.Import.Triangle), []));
        var labelled = files.ConvertAll(file => clash ? AsSegment(file) : file.Import.Triangle);
        var triangles = RiskBases.Shared(labelled, notices);
        if (clash && Clash(triangles))
        {
            throw new InputException(
                "duplicate_cell",
                "Two of the files hold the same losses of the same segment. Name each file after its segment and "
                    + "its losses, such as auto-paid.csv and auto-reported.csv."
            );
        }

        return triangles.Select(Cumulation.ToCumulative).Aggregate((all, next) => all.Join(next));
    }

    private static string Stem(string fileName) => Path.GetFileNameWithoutExtension(fileName);

    /// <summary>Whether two files give one loss of one slice.</summary>
    private static bool Clash(IEnumerable<Triangle> triangles) =>
        triangles
            .SelectMany(triangle => triangle.Slices.SelectMany(Losses).Distinct())
            .CountBy(loss => loss)
            .Any(loss => loss.Value > 1);

    /// <summary>Counts beside losses do not tell segments apart: two listings of one book both have them.</summary>
    private static IEnumerable<SliceField> Losses(Slice slice)
    {
        var fields = new Triangle(slice).FieldNames().Where(field => !FieldMeanings.IsOfOrigin(field)).ToList();
        return (fields.TrueForAll(IsCount) ? fields : fields.Where(field => !IsCount(field))).Select(
            field => new SliceField(slice.Metadata.Normalised(), field)
        );
    }

    private static bool IsCount(string field) => FieldMeanings.Of(field).IsCount();

    /// <summary>The file's name, less any word for its amounts, so that auto-paid and auto-reported meet.</summary>
    private static string SegmentName(BookFile file, bool holdsPremium)
    {
        var holdsCounts = file is NamedImport named && named.Import.Reading.Fields.All(IsCount);
        var words = Stem(file.FileName)
            .Split(['-', '_', ' ', '.'], StringSplitOptions.RemoveEmptyEntries)
            .Where(word => TriangleFile.LossNamed(word) is null)
            .Where(word => !holdsCounts || !CountLabels.Word().IsMatch(Vocabulary.Words(word)))
            .Where(word => !holdsPremium || Vocabulary.Words(word) is not ("earned" or "premium" or "premiums"));
        return string.Join(' ', words.DefaultIfEmpty(Stem(file.FileName)));
    }

    private static Triangle AsSegment(NamedImport file)
    {
        var name = SegmentName(file, file.Import.Reading.Fields is [Cumulation.PremiumField]);
        return new Triangle([.. file.Import.Triangle.Slices.Select(Labelled)]);

        Slice Labelled(Slice slice)
        {
            var details = slice.Metadata.Details ?? default;
            var key = details.Contains(SegmentKey) ? "file" : SegmentKey;
            return slice with { Metadata = slice.Metadata with { Details = details.With(key, Value.Of(name)) } };
        }
    }

    private sealed record SliceField(Metadata Slice, string Field);
}
