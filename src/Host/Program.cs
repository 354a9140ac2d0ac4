using System.Text;
using CoVaR.Gpu.Host.Commands;
using CoVaR.Gpu.Host.Terminal;

// Names and labels such as ΔCoVaR need UTF-8 whatever the console's code page.
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return Application.Run(args, Screen.OfConsole());
