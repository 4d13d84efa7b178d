using System.Text;
using Bondy.Reserving.Options;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;
using Swashbuckle.AspNetCore.SwaggerUI;

namespace Bondy.Api;

/// <summary>The OpenAPI document and Swagger UI.</summary>
internal static class Documentation
{
    public static IServiceCollection AddDocumentation(this IServiceCollection services) =>
        services
            .Configure<RouteOptions>(routes =>
                routes.SetParameterPolicy<Microsoft.AspNetCore.Routing.Constraints.RegexInlineRouteConstraint>("regex")
            )
            .AddEndpointsApiExplorer()
            .AddSingleton<ISerializerDataContractResolver>(new ModelConfigSchema())
            .Configure<Microsoft.AspNetCore.Mvc.JsonOptions>(options => Json.Configure(options.JsonSerializerOptions))
            .AddSwaggerGen(swagger =>
            {
                swagger.SwaggerDoc(
                    "v1",
                    new OpenApiInfo
                    {
                        Title = "Bondy",
                        Version = "1",
                        Description =
                            "Bayesian loss reserving. Start with **POST /analytics/square**: "
                            + "its example runs as it is. The other examples run in order: "
                            + "store the triangle, fit it, then predict with the model's id.",
                    }
                );
                swagger.AddSecurityDefinition(
                    SignIn.Scheme,
                    new OpenApiSecurityScheme
                    {
                        Type = SecuritySchemeType.ApiKey,
                        In = ParameterLocation.Header,
                        Name = "Authorization",
                        Description =
                            "Needed under /analytics once the service has keys. "
                            + "Enter `Api-Key`, a space, and the key.",
                    }
                );
                swagger.AddSecurityRequirement(document =>
                    new() { [new OpenApiSecuritySchemeReference(SignIn.Scheme, document)] = [] }
                );
                swagger.SupportNonNullableReferenceTypes();
                swagger.UseInlineDefinitionsForEnums();
                swagger.OperationFilter<InputsFilter>();
                swagger.DocumentFilter<TagOrderFilter>();
                swagger.SchemaFilter<EnumDefaultsFilter>();
                swagger.SchemaFilter<ModelConfigSchema>();
                CustomSchemas.AddTo(swagger);
            });

    public static void UseDocumentation(this WebApplication app) =>
        app.UseSwagger()
            .UseSwaggerUI(ui =>
            {
                ui.SwaggerEndpoint("v1/swagger.json", "Bondy");
                ui.DocumentTitle = "Bondy API";
                ui.DefaultModelsExpandDepth(0);
                ui.DocExpansion(DocExpansion.List);
                ui.EnableTryItOutByDefault();
                ui.HeadContent = $"<style>{Text("swagger.css")}</style><script>{Text("swagger.js")}</script>";
                ui.ConfigObject.Plugins = ["examplesFirst"];

                // Colouring a prediction's draws would freeze the tab.
                ui.ConfigObject.AdditionalItems["syntaxHighlight"] = false;
            });

    private static string Text(string name) => Encoding.UTF8.GetString(Embedded.Bytes($"documentation/{name}"));
}

/// <summary>Lists the sections in the order that a newcomer needs them.</summary>
internal sealed class TagOrderFilter : IDocumentFilter
{
    private static readonly string[] Order = ["Square", "Reviews", "Triangles", "Tail models", "Tasks"];

    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context) =>
        swaggerDoc.Tags = (swaggerDoc.Tags ?? new HashSet<OpenApiTag>())
            .OrderBy(tag => (uint)Array.IndexOf(Order, tag.Name))
            .ToHashSet();
}
