using Bondy.Reserving.Importing;
using Microsoft.Extensions.DependencyInjection;

namespace Bondy.Views;

/// <summary>One of the page's files: read, or refused.</summary>
internal sealed record FileReading(int Index, string Name)
{
    public ImportOptions Options { get; init; } = new();

    public BookFile? Read { get; init; }

    public InputException? Refusal { get; init; }

    public FilePreview Preview { get; init; } = FilePreview.None;

    public Reading? Reading => (Read as NamedImport)?.Import.Reading;

    /// <summary>The same in each drawing, so that the focus can be kept.</summary>
    public string Id(string part) => $"source-{Index}-{part}";
}

/// <summary>The page's files, and the book that they make.</summary>
/// <param name="Book">Null if a file was refused, or they cannot be joined.</param>
/// <param name="Refusal">Why they cannot be joined.</param>
internal sealed record BookReading(IReadOnlyList<FileReading> Files, Import? Book, InputException? Refusal = null)
{
    public IReadOnlyList<Notice> JoiningNotices =>
        [.. Book?.Notices.Skip(Files.Sum(file => file.Read?.Notices.Count ?? 0)) ?? []];

    public static BookReading Of(IReadOnlyList<FileReading> files)
    {
        var read = files.Select(file => file.Read).OfType<BookFile>().ToList();
        try
        {
            return new BookReading(files, read.Count == files.Count ? ReviewFiles.Join(read) : null);
        }
        catch (InputException refusal)
        {
            return new BookReading(files, null, refusal);
        }
    }

    public Task<string> HtmlAsync() =>
        Standalone.RenderAsync<ReadingPanel>(services => services.AddCascadingValue(_ => this));
}
