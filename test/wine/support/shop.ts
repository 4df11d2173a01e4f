/** A small made-up solution, with enough files to page through. */
export function shop() {
  const type = (name, body = '') => `namespace Shop;\n\npublic sealed class ${name}\n{\n${body}}\n`;
  const files = {
    'Shop.slnx': '<Solution />',
    'README.md': '# Shop\n\nEach order line has its own tax rate.\n',
    'src/Shop.Api/Shop.Api.csproj': '<Project />',
    'src/Shop.Api/appsettings.json': '{\n  "DefaultTaxRate": 0.2\n}\n',
    'src/Shop.Api/Controllers/OrdersController.cs': type(
      'OrdersController',
      '    public decimal Quote(Order order) => order.Total * (1 + settings.DefaultTaxRate);\n',
    ),
    'src/Shop.Domain/Orders/Order.cs': type(
      'Order',
      '    public decimal Tax => Lines.Sum(line => line.Price * line.TaxRate);\n',
    ),
    'src/Shop.Domain/Orders/OrderLine.cs': type(
      'OrderLine',
      '    public decimal Price { get; init; }\n    public decimal TaxRate { get; init; }\n',
    ),
    'src/Shop.Domain/Orders/OrderLineTaxRule.cs': type(
      'OrderLineTaxRule',
      '    public decimal Apply(OrderLine line) => taxRates.For(line.Country);\n',
    ),
    'src/Shop.Domain/Purchasing/PurchaseOrder.cs': type('PurchaseOrder'),
    'src/Shop.Desktop/Views/OrderHistoryView.xaml':
      '<Grid>\n  <TextBlock Text="{Binding TaxRate, StringFormat=P0}" />\n</Grid>\n',
    'src/Shop.Desktop/ViewModels/OrderHistoryViewModel.cs': type('OrderHistoryViewModel'),
    'src/Shop.Web/scripts/order-summary.ts': 'export const taxRate = (line: Line): string => percent(line.taxRate);\n',
    'src/Shop.Web/Pages/Checkout/ConfirmOrder.razor': '<h1>Confirm</h1>\n',
    'tests/Shop.Tests/Orders/OrderTests.cs': type(
      'OrderTests',
      '    private static readonly OrderLine Book = new() { Price = 10, TaxRate = 0.05m };\n',
    ),
    'tests/Shop.Tests/Fixtures/orders.json': '[]\n',
    'docs/ordering.md': '# Ordering\n',
  };
  for (let step = 10; step < 70; step++) files[`src/Shop.Data/Migrations/Step${step}.cs`] = type(`Step${step}`);
  return files;
}
