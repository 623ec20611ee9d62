import gc


def run() -> None:
    """The command, in a process of its own: so it may set what belongs to the whole process."""
    gc.set_threshold(50_000)  # imports make many objects and no garbage
    # glibc keeps twice the largest block that it has seen freed. Otherwise it hands each batch's memory back to the
    # system, and the next batch pays a fault for every page. This block is never touched.
    bytes(8 << 20)
    from fastnp.cli import main

    try:
        main(prog_name="fastnp")
    finally:
        gc.freeze()  # or Python would search every module for garbage as it ends


if __name__ == "__main__":
    run()
