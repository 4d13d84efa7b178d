using System.Text.Json;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Faults;
using Bondy.Reserving.Options;
using Microsoft.EntityFrameworkCore;

namespace Bondy.Api;

/// <summary>
/// Models, from request to fit. Each keeps its own copy of its triangle, so that nothing done to the original can break
/// it.
/// </summary>
internal sealed class ModelStore(Database database, TriangleStore triangles, TaskStore tasks, WorkRunner runner)
{
    /// <summary>Checks the request and stores the model with its task, which the caller then queues.</summary>
    public async Task<TaskRow> AcceptAsync(
        Organisation organisation,
        ModelClass modelClass,
        FitRequest request,
        string configAsSent
    )
    {
        var name = Names.Check(request.ModelName, "model_name");
        var type = ModelType.Named(request.ModelType, modelClass);
        var (source, triangle) = await triangles.NamedAsync(organisation, request.TriangleName, "triangle_name");
        var plan = type.Plan(triangle, request.ModelConfig);
        var work = Work.Fit(plan);
        runner.Check(work);

        var modelId = Names.NewId();
        var task = new TaskRow
        {
            Organisation = organisation.Name,
            Kind = FitHandler.Name,
            ModelId = modelId,
            IsLong = work.IsLong,
        };
        var model = new ModelRow
        {
            Id = modelId,
            Organisation = organisation.Name,
            Name = name,
            Class = ModelRoutes.PathOf(modelClass),
            Type = type.Name,
            Config = configAsSent,
            Seed = plan.Seed,
            TriangleId = source.Id,
            TriangleName = source.Name,
            TaskId = task.Id,
        };
        var copy = Blob.Of(model.Id, Roles.Cells, triangle);
        await database.WriteAsync(model.Organisation, [copy], db => AddAsync(db, model, task, request.Overwrite));
        return task;
    }

    /// <summary>A model that is to replace another stays unlisted until it is fitted. Call inside a write.</summary>
    public async Task AddAsync(BondyContext db, ModelRow model, TaskRow task, bool overwrite)
    {
        var latestRival = await Namesakes(db, model).MaxAsync(row => (long?)row.Created);
        if (latestRival is not null && !overwrite)
        {
            throw Names.Taken("model", model.Name, "model_name");
        }

        model.Listed = latestRival is null;
        model.Follow(latestRival);
        await tasks.AddAsync(db, task);
        db.Models.Add(model);
    }

    public async Task<FitPlan> PlanAsync(ModelRow model) =>
        ModelType.Named(model.Type).Plan(await TriangleAsync(model), ConfigOf(model));

    /// <summary>Stores the fit and ends its task.</summary>
    public async Task FinishAsync(TaskRow task, ModelRow model, FittedModel fit)
    {
        var report = Json.Write(fit.Report);
        await tasks.FinishAsync(
            task,
            [new Blob(model.Id, Roles.Draws, writer => DrawsCodec.Write(writer, fit.Draws))],
            async db =>
            {
                if (!model.Listed)
                {
                    await RemoveEarlierAsync(db, model);
                }

                await db
                    .Models.Where(row => row.Id == model.Id)
                    .ExecuteUpdateAsync(set =>
                        set.SetProperty(row => row.Fit, report).SetProperty(row => row.Listed, true)
                    );
            }
        );
    }

    public Task<Listing<ModelListed>> ListAsync(Organisation organisation, string modelClass, Paging paging) =>
        database.ReadAsync(db =>
            paging.ListAsync(
                db.Models.Where(row =>
                        row.Organisation == organisation.Name
                        && row.Class == modelClass
                        && row.Listed
                        && (paging.Name == null || row.Name == paging.Name)
                    )
                    .OrderBy(row => row.Created)
                    .ThenBy(row => row.Id)
                    .Select(row => ModelListed.Of(row.Id, row.Name, row.TaskId, row.Type, row.Config))
            )
        );

    public async Task<ModelRow> FindAsync(Organisation organisation, string modelClass, string id) =>
        await database.ReadAsync(db =>
            db.Models.SingleOrDefaultAsync(row =>
                row.Organisation == organisation.Name && row.Class == modelClass && row.Id == id
            )
        ) ?? throw Missing(modelClass, id);

    /// <summary>For routes that take a model of any class.</summary>
    public async Task<ModelRow> FindAnyAsync(Organisation organisation, string id, string field)
    {
        Names.Check(id, field);
        return await database.ReadAsync(db =>
            db.Models.SingleOrDefaultAsync(row => row.Organisation == organisation.Name && row.Id == id)
        ) ?? throw Missing("tail-model", id);
    }

    public async Task<ModelRow> OfTaskAsync(TaskRow task) =>
        await database.ReadAsync(db => db.Models.SingleOrDefaultAsync(row => row.Id == task.ModelId))
        ?? throw Missing("model", task.RequiredModelId());

    public async Task<Posterior> DrawsAsync(ModelRow model)
    {
        if (model.Fit is null)
        {
            throw NotFitted(model);
        }

        return await database.ReadAsync(db => db.ReadAsync(model.Id, Roles.Draws, DrawsCodec.ReadPosterior))
            ?? throw Missing(model.Class, model.Id);
    }

    public async Task<FittedModel> LoadAsync(ModelRow model) =>
        new(
            await TriangleAsync(model),
            ConfigOf(model),
            Json.Read<FitReport>(model.Fit ?? throw NotFitted(model)),
            await DrawsAsync(model)
        );

    public Task TerminateAsync(ModelRow model) => database.WriteAsync(model.Organisation, async db =>
        {
            // The client waits for TERMINATED even if the fit has just finished.
            await TaskStore.StopAsync(db, model.Id, "The model was terminated.", evenIfEnded: model.TaskId);
        });

    public Task DeleteAsync(ModelRow model) => database.WriteAsync(model.Organisation, async db =>
        {
            if (!await TaskStore.RemoveModelAsync(db, model.Id))
            {
                throw Missing(model.Class, model.Id);
            }

            await TaskStore.StopAsync(db, model.Id, "The model was deleted.");
        });

    /// <summary>Of several overwrites, the one accepted last wins, whichever finishes last.</summary>
    private static async Task RemoveEarlierAsync(BondyContext db, ModelRow model)
    {
        var earlier = await Namesakes(db, model)
            .Where(other => other.Id != model.Id && (other.Listed || other.Created < model.Created))
            .ToListAsync();
        foreach (var other in earlier)
        {
            await TaskStore.StopAsync(db, other.Id, "The model was overwritten.");
            await TaskStore.RemoveModelAsync(db, other.Id);
        }
    }

    private static IQueryable<ModelRow> Namesakes(BondyContext db, ModelRow model) =>
        db.Models.Where(row =>
            row.Organisation == model.Organisation && row.Class == model.Class && row.Name == model.Name
        );

    private static ModelConfig ConfigOf(ModelRow model) =>
        OptionBinder.Bind<ModelConfig>(JsonElement.Parse(model.Config)) with
        {
            Seed = model.Seed,
        };

    private static RefusalException Missing(string modelClass, string id) =>
        RefusalException.NotFound($"{modelClass} with id", id, $"GET {modelClass} lists them.");

    private static InputException NotFitted(ModelRow model) =>
        new(
            "not_fitted",
            $"The model {InputException.Quote(model.Name)} has no fit. Wait for tasks/{model.TaskId} to "
                + "finish; if it failed or was terminated, fit again with overwrite."
        );

    private async Task<Triangle> TriangleAsync(ModelRow model) =>
        await triangles.InputAsync(model.Id, Roles.Cells) ?? throw Missing(model.Class, model.Id);
}
