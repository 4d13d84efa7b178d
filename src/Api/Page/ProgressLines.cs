using System.Threading.Channels;
using Bondy.Reserving.Faults;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews;

namespace Bondy.Api;

/// <summary>A response of JSON lines: progress as it is made, and then the answer or a problem.</summary>
internal sealed class ProgressLines : IProgress<ReviewProgress>
{
    private readonly Channel<ReviewProgress> _reports = Channel.CreateUnbounded<ReviewProgress>();

    public static async Task SendAsync(HttpResponse response, Func<IProgress<ReviewProgress>, Task<object>> work)
    {
        response.ContentType = "application/x-ndjson";

        // Otherwise nginx holds the lines back until the last.
        response.Headers["X-Accel-Buffering"] = "no";
        var lines = new ProgressLines();
        var running = lines.RunAsync(work);
        await foreach (var progress in lines._reports.Reader.ReadAllAsync())
        {
            await WriteAsync(response, new { progress });
        }

        try
        {
            await WriteAsync(response, new { answer = await running });
        }
        catch (Exception fault) when (response.HasStarted && fault is InputException or RefusalException)
        {
            await WriteAsync(response, new { problem = Problem.Of(fault) });
        }
    }

    public void Report(ReviewProgress value)
    {
        if (value.Done < value.Segments)
        {
            _reports.Writer.TryWrite(value);
        }
    }

    // Not cancelled, so that the request holds its share until its work has stopped.
    private static Task WriteAsync(HttpResponse response, object line) => response.WriteAsync(Json.Write(line) + "\n");

    private async Task<object> RunAsync(Func<IProgress<ReviewProgress>, Task<object>> work)
    {
        try
        {
            return await work(this);
        }
        finally
        {
            _reports.Writer.Complete();
        }
    }
}
