using Bondy.Reserving.Faults;
using Bondy.Reserving.Options;

namespace Bondy.Api;

internal static partial class Problems
{
    private const string ContentType = "application/problem+json";

    public static Problem Of(Exception fault) =>
        fault switch
        {
            InputException or RefusalException => Problem.Of(fault),
            BadHttpRequestException bad => new(400, "bad_request", bad.Message),

            // Not 503 or 507: the Python client would take those for success.
            _ when Database.IsFault(fault) => new(
                500,
                "store_unavailable",
                "The store cannot be reached or its disk is full, so the request may not have been carried "
                    + "out; if it was, it is whole. Check the service's log, then try again."
            ),
            _ => Problem.Of(fault),
        };

    public static void UseProblems(this WebApplication app) =>
        app.Use(
            async (context, next) =>
            {
                try
                {
                    await next(context);
                    if (context.Response is { HasStarted: false, StatusCode: 404 or 405 })
                    {
                        var status = context.Response.StatusCode;
                        var route = InputException.Quote($"{context.Request.Method} {context.Request.Path}");
                        await WriteAsync(
                            context,
                            new Problem(
                                status,
                                status == 404 ? "not_found" : "method_not_allowed",
                                $"There is no route {route}. /swagger lists them all."
                            )
                        );
                    }
                }
                catch (Exception fault)
                    when (context.RequestAborted.IsCancellationRequested
                        && fault is OperationCanceledException or IOException
                    )
                {
                    context.Abort();
                }
                catch (Exception fault) when (!context.Response.HasStarted)
                {
                    var problem = Of(fault);
                    if (problem.Status == 500)
                    {
                        LogFailure(app.Logger, fault, context.GetEndpoint()?.DisplayName);
                    }

                    context.Response.Headers.Remove("Content-Disposition");
                    await WriteAsync(context, problem);
                }
            }
        );

    public static RouteGroupBuilder WithProblems(this RouteGroupBuilder routes) =>
        routes.WithMetadata([
            .. ((int[])[400, 403, 404, 429]).Select(status => new ProducesResponseTypeMetadata(
                status,
                typeof(Problem),
                [ContentType]
            )),
        ]);

    private static Task WriteAsync(HttpContext context, Problem problem)
    {
        context.Response.StatusCode = problem.Status;
        context.Response.Headers.RetryAfter = problem.Status == 429 ? "1" : null;
        return context.Response.WriteAsJsonAsync(problem, Json.Options, ContentType);
    }

    [LoggerMessage(LogLevel.Error, "Request to {Route} failed")]
    private static partial void LogFailure(ILogger logger, Exception fault, string? route);
}
