using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace Bondy.Api;

/// <summary>Tasks gain a kind, any kind may have an order, and a task may have no model.</summary>
[DbContext(typeof(BondyContext))]
[Migration("00000000000006_Format6")]
internal sealed class Format6 : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.AddColumn<string>("kind", "tasks", defaultValue: "fit");
        migrationBuilder.Sql("UPDATE tasks SET kind = 'prediction' WHERE prediction IS NOT NULL");
        migrationBuilder.RenameColumn("prediction", "tasks", "order");

        // SQLite cannot make a column nullable, so it is replaced. To drop one, EF would rebuild the table outside the
        // transaction, so that step is in SQL.
        migrationBuilder.DropIndex("IX_tasks_model_id", "tasks");
        migrationBuilder.RenameColumn("model_id", "tasks", "required_model_id");
        migrationBuilder.AddColumn<string>("model_id", "tasks", nullable: true);
        migrationBuilder.Sql("UPDATE tasks SET model_id = required_model_id");
        migrationBuilder.Sql("ALTER TABLE tasks DROP COLUMN required_model_id");
        migrationBuilder.CreateIndex("IX_tasks_model_id", "tasks", "model_id");
    }
}
