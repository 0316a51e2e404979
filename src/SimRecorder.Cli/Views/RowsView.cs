namespace SimRecorder.Cli;

internal sealed class RowsView() : View("rows", "Rows")
{
    public override Picture Draw(Form form, Input input, Func<Scope> scope)
    {
        var chosen = scope();
        chosen.Filter(form);
        return RowPage.Of(form, chosen.Rows, "Row");
    }
}
