namespace SimRecorder.Cli;

internal sealed class RowsView() : ScopedView("rows", "Rows")
{
    protected override Picture Draw(Form form, Scope scope)
    {
        scope.Filter(form, needsHolds: false);
        return RowPage.Of(form, scope.Rows, "Row");
    }
}
