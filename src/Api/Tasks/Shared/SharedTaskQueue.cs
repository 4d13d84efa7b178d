using Bondy.Reserving.Compute;
using Rebus.Activation;
using Rebus.Bus;
using Rebus.Config;
using Rebus.Extensions;
using Rebus.Pipeline;
using Rebus.Retry.Simple;
using Rebus.Workers.ThreadPoolBased;

namespace Bondy.Api;

/// <summary>This node's workers on the queue that all nodes share: one Rebus endpoint for each lane.</summary>
internal sealed class SharedTaskQueue(
    PostgresQueue queue,
    Database database,
    TaskStore tasks,
    TaskRunner runner,
    RunningTasks running,
    Requeuer requeuer,
    ILoggerFactory loggers
) : ITaskQueue, IDisposable
{
    private readonly Doorbell _short = new(SlotsOf(isLong: false));
    private readonly Doorbell _long = new(SlotsOf(isLong: true));
    private readonly List<IBus> _buses = [];
    private readonly CancellationTokenSource _shutdown = new();
    private Task _requeuing = Task.CompletedTask;

    /// <summary>The most tasks that a node holds at once.</summary>
    public static int Slots => SlotsOf(isLong: false) + SlotsOf(isLong: true);

    public void Enqueue(TaskRow task)
    {
        // A bus that stops disposes of its doorbell.
        if (!_shutdown.IsCancellationRequested)
        {
            (task.IsLong ? _long : _short).Ring();
        }
    }

    public Task StartAsync(CancellationToken cancellationToken)
    {
        _buses.Add(Start(isLong: false, _short));
        _buses.Add(Start(isLong: true, _long));
        _requeuing = requeuer.RunAsync(_shutdown.Token);
        return Task.CompletedTask;
    }

    /// <summary>Cancels the tasks in hand, which go back to the front of the queue.</summary>
    public Task StopAsync(CancellationToken cancellationToken) =>
        Task.WhenAll([
            _shutdown.CancelAsync(),
            _requeuing,
            .. _buses.Select(bus => Task.Run(bus.Dispose, CancellationToken.None)),
        ]);

    public void Dispose()
    {
        _buses.ForEach(bus => bus.Dispose());
        _shutdown.Dispose();
        _short.Dispose();
        _long.Dispose();
    }

    /// <summary>The short lane has spare slots for tasks that turned out long and moved over.</summary>
    private static int SlotsOf(bool isLong) => Processors.LongWorkers + (isLong ? 0 : Processors.ShortWorkers);

    private IBus Start(bool isLong, Doorbell doorbell) =>
        Configure
            .With(
                new BuiltinHandlerActivator().Handle<string>(
                    (bus, context, id) => HandleAsync(bus, context, id, isLong)
                )
            )
            .Logging(logging => logging.Use(new RebusLog(loggers.CreateLogger("Rebus"))))
            .Transport(transport => queue.Receive(transport, isLong))
            .Options(options =>
            {
                options.SetMaxParallelism(SlotsOf(isLong));
                options.SetWorkerShutdownTimeout(TimeSpan.FromSeconds(10));
                options.Register<IBackoffStrategy>(_ => doorbell);

                // A task records its own failure. Anything else is the store's, and must not cost the task its message.
                options.RetryStrategy(maxDeliveryAttempts: int.MaxValue);
            })
            .Start();

    private async Task HandleAsync(IBus bus, IMessageContext context, string id, bool isLong)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(context.GetCancellationToken());
        var trace = context.Headers.GetValueOrDefault(PostgresQueue.TraceHeader);
        var work = runner.RunAsync(id, isLong, trace, stop.Token);
        while (await Task.WhenAny(work, Task.Delay(250)) != work)
        {
            // Waiting here for the long lane would hold a short task's slot, and another node may be free.
            if (running.Find(id)?.Turn is { AwaitsLongLane: true })
            {
                await stop.CancelAsync();
                await work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                await MoveToLongLaneAsync(bus, id, trace);
                return;
            }
        }

        await work;
    }

    private async Task MoveToLongLaneAsync(IBus bus, string id, string? trace)
    {
        if (await tasks.PendingAsync(id) is { } task)
        {
            var headers = await database.ReadAsync(db =>
                PostgresQueue.HeadersAsync(db, task.Organisation, isLong: true, trace)
            );
            await bus.Advanced.Routing.Send(PostgresQueue.Lane(isLong: true), id, headers);
        }
    }
}
