//! The `sftui` binary.

fn main() -> std::process::ExitCode {
    sftui::main()
}
