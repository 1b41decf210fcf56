using Microsoft.AspNetCore.Components;

namespace CouplerBench.Web.Hosting;

/// <summary>A whole page, with what it shows.</summary>
public abstract class Page<TModel> : ComponentBase
{
    [Parameter]
    public SiteRequest Request { get; set; } = null!;

    [Parameter]
    public TModel Model { get; set; } = default!;
}
