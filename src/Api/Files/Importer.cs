using Bondy.Reserving.Compute;
using Bondy.Reserving.Importing;

namespace Bondy.Api;

/// <summary>Reads a request's files within the service's limits and its memory budget.</summary>
internal sealed class Importer(HttpContext context)
{
    // A zipped table can come to this many times its size.
    private const long MostUnzipping = 100;

    private readonly Limits _limits = context.RequestServices.GetRequiredService<Limits>();

    public Task<Import> ImportAsync(ArraySegment<byte> file, ImportOptions reading) =>
        WithinBudgetAsync(file, (limits, cancellation) => TriangleFile.Read(file, reading, limits, cancellation));

    /// <param name="optionsOf">The reading options of the file at each index.</param>
    public async Task<Import> JoinAsync(IReadOnlyList<SentFile> files, Func<int, ImportOptions> optionsOf)
    {
        if (files.Count == 0)
        {
            throw new InputException("no_triangle", "The form has no files. Send each as a part named file.", "file");
        }

        var imports = new List<BookFile>();
        foreach (var (index, file) in files.Index())
        {
            var reading = optionsOf(index);
            try
            {
                imports.Add(await ReadAsync(file, reading));
            }
            catch (InputException fault) when (files.Count > 1)
            {
                var message = $"In the file {InputException.Quote(file.Name)}: {fault.Message}";
                throw new InputException(fault.Code, message, fault.Field);
            }

            CheckTogether(imports);
        }

        return ReviewFiles.Join(imports);
    }

    /// <summary>Each may be within the limits while together they are not.</summary>
    public void CheckTogether(IEnumerable<BookFile> files) =>
        _limits.CheckFiles([.. files.OfType<NamedImport>().Select(read => read.Import.Triangle)]);

    public Task<BookFile> ReadAsync(SentFile file, ImportOptions reading) =>
        WithinBudgetAsync(file.Bytes, (limits, cancellation) =>
            ReviewFiles.Read(file.Name, file.Bytes, reading, limits, cancellation)
        );

    public async Task<T> WithinBudgetAsync<T>(ArraySegment<byte> file, Func<ImportLimits, CancellationToken, T> read)
    {
        var memory = context.RequestServices.GetRequiredService<MemoryBudget>();
        var parsed = RequestBody.Expansion * _limits.Gunzipped(file);
        await memory.ForInputAsync(parsed);
        var unzipped = TriangleFile.IsCompressed(file) ? Math.Max(parsed, MostUnzipping * file.Count) : 0;
        using var reservation = await memory.ForDrawsAsync(unzipped / sizeof(double), context.RequestAborted);
        return read(_limits.ForImport(), context.RequestAborted);
    }
}
