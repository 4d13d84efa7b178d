using Bondy.Reserving.Faults;

namespace Bondy.Reserving.Compute;

/// <summary>What one request may ask for. The sizes shrink to fit when the process has little memory.</summary>
internal sealed class Limits
{
    /// <summary>In months.</summary>
    public const int LongestHorizon = 2400;

    public static long Memory { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public long BodyBytes { get; init; } = Math.Min(256 << 20, Memory / 32);

    /// <summary>All of a request but its triangle. Parsed, options can come to a hundred times their size.</summary>
    public long OptionBytes { get; init; } = Math.Min(16 << 20, Memory / 512);

    public long Cells { get; init; } = Math.Min(2_000_000, Memory / 2000);

    public int Rows { get; init; } = (int)Math.Min(5_000_000, Memory / 800);

    public long UnzippedBytes { get; init; } = Math.Min(512 << 20, Memory / 16);

    /// <summary>Numbers held by one fit or prediction.</summary>
    public long Draws { get; init; } = Math.Min(100_000_000, Memory / 24);

    public double HorizonMonths { get; init; } = LongestHorizon;

    public double TaskSeconds { get; init; } = 600;

    /// <summary>A task fails once its node has died under it this often.</summary>
    public int TaskTries { get; init; } = 3;

    public int QueueLength { get; init; } = 2000;

    public int QueueLengthPerOrganisation { get; init; } = 1000;

    /// <summary>POST requests that one node has in hand.</summary>
    public int Requests { get; init; } = (int)Math.Min(2000, Memory / 4_000_000);

    public int RequestsPerOrganisation { get; init; } = (int)Math.Min(1000, Memory / 8_000_000);

    /// <summary>Null for no quota.</summary>
    public long? StoredBytesPerOrganisation { get; init; }

    /// <summary>How long after its acceptance an ended task is kept; null for ever.</summary>
    public int? EndedTaskDays { get; init; }

    public void Validate()
    {
        if (StoredBytesPerOrganisation < 1)
        {
            throw new SetupException(
                "Bondy__Limits__StoredBytesPerOrganisation must be positive. Leave it out for no quota."
            );
        }

        if (EndedTaskDays is < 1 or > 36_500)
        {
            throw new SetupException(
                "Bondy__Limits__EndedTaskDays must be from 1 to 36,500. Leave it out to keep every task."
            );
        }

        if (
            BodyBytes is < 1 or > 1_000_000_000
            || OptionBytes is < 1 or > 1_000_000_000
            || UnzippedBytes is < 1 or > 1_000_000_000
            || Rows is < 1 or > 100_000_000
            || TaskSeconds is not (> 0 and <= 1e6)
            || HorizonMonths is not (> 0 and <= LongestHorizon)
            || Cells < 1
            || Draws < 1
            || TaskTries < 1
            || QueueLength < 1
            || QueueLengthPerOrganisation < 1
            || Requests < 1
            || RequestsPerOrganisation < 1
        )
        {
            throw new SetupException(
                "Every Bondy__Limits setting must be positive, with sizes in bytes at most 1,000,000,000, "
                    + "Rows at most 100,000,000, TaskSeconds at most 1,000,000 and HorizonMonths at most 2,400."
            );
        }
    }

    public ImportLimits ForImport() => new(UnzippedBytes, Rows, Cells);

    /// <summary>The bytes that reading a gzipped file may unpack; 0 for other files.</summary>
    public long Gunzipped(ReadOnlySpan<byte> file) => Math.Min(TriangleFile.GzippedLength(file), UnzippedBytes);

    public void CheckOptions(long bytes)
    {
        if (bytes > OptionBytes)
        {
            throw new InputException(
                "too_large",
                $"The request has {bytes:N0} bytes outside its files and triangle_data, and the most is "
                    + $"{OptionBytes:N0}. Send fewer options, or raise Bondy__Limits__OptionBytes."
            );
        }
    }

    public void Check(Triangle triangle) => CheckCells(triangle.Slices);

    /// <summary>For files that are read apart, and held together.</summary>
    public void CheckFiles(IReadOnlyList<Triangle> files)
    {
        CheckCells(files.SelectMany(file => file.Slices));
        CheckDraws(files.Sum(TriangleSize.DrawsOf), "files", "file", "Send fewer draws");
    }

    public void CheckCells(IEnumerable<Slice> slices)
    {
        // An empty slice takes as much memory as a cell.
        if (slices.Sum(slice => Math.Max(1L, slice.Cells.Count)) is var cells && cells > Cells)
        {
            throw new InputException(
                "too_large",
                $"The triangle has {cells:N0} cells, and the most is {Cells:N0}. "
                    + "Split it by slice, or raise Bondy__Limits__Cells."
            );
        }
    }

    public void Check(FitPlan plan) =>
        CheckDraws(plan.Size, "fit", "samples_per_chain", "Lower chains, samples_per_chain or max_samples_per_chain");

    public void Check(PredictionPlan plan, bool keepDraws)
    {
        if (plan.LastLag > HorizonMonths)
        {
            throw new InputException(
                "too_large",
                $"The horizon is {plan.LastLag:0.#} months, and the most is {HorizonMonths}. "
                    + "Lower max_dev_lag, or raise Bondy__Limits__HorizonMonths.",
                "max_dev_lag"
            );
        }

        CheckDraws(
            plan.Size(keepDraws),
            "prediction",
            "max_dev_lag",
            "Lower max_dev_lag or samples_per_chain, lengthen eval_resolution, choose one slice, "
                + "ask POST square for cell_values=mean"
        );
    }

    /// <summary>For slices that are fitted apart, and held together.</summary>
    public void CheckSlices(long size) =>
        CheckDraws(
            size,
            "slices together",
            "samples_per_chain",
            "Lower samples_per_chain and max_samples_per_chain, ask for cell_values=mean, send fewer slices"
        );

    public RefusalException TooSlow() =>
        new(
            400,
            "time_limit",
            $"The work ran past the limit of {TaskSeconds} s. "
                + "Ask for fewer draws or a shorter horizon, or raise Bondy__Limits__TaskSeconds."
        );

    private void CheckDraws(long size, string what, string field, string fix)
    {
        if (size > Draws)
        {
            throw new InputException(
                "too_large",
                $"The {what} would hold {size:N0} numbers, and the most is {Draws:N0}. "
                    + $"{fix}, or raise Bondy__Limits__Draws.",
                field
            );
        }
    }
}
