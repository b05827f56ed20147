fn main() -> std::process::ExitCode {
    fl::main()
}
