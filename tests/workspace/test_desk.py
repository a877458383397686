from deploy_core.intake import Upload
from deploy_core.intake.samples import SAMPLES
from deploy_core.workspace.desk import Desk
from deploy_core.workspace.office import open_desk
from tests.cases import cargo, crossing
from tests.workspace.desks import planned_desk, uploads


def test_a_key_always_opens_its_own_desk():
    assert open_desk("one") is open_desk("one")
    assert open_desk("one") is not open_desk("two")


def test_a_corrected_file_replaces_the_faulty_one_and_the_rest_are_kept():
    desk, files = Desk(), uploads(crossing())
    desk.add_files([*files, Upload("assets.csv", b"id,mode\nSHIP,rocket\n")])
    assert desk.scenario is None and desk.problems
    desk.add_files(file for file in files if file.name == "assets.csv")
    assert desk.scenario == crossing()


def test_uploads_and_samples_do_not_mix():
    desk = Desk()
    desk.load_sample(SAMPLES[0])
    assert desk.scenario.name == SAMPLES[0].title
    desk.add_files(uploads(crossing()))
    assert desk.scenario == crossing()
    desk.remove_files(*(upload.name for upload in desk.uploads))
    assert (desk.scenario, desk.problems) == (None, ())


def test_a_run_is_outdated_only_while_the_inputs_differ():
    desk = planned_desk(crossing())
    desk.add_files(uploads(crossing(requirements=(cargo(quantity=5.0),))))
    assert desk.is_outdated(desk.run)
    desk.add_files(uploads(crossing()))
    assert not desk.is_outdated(desk.run)


def test_a_name_reaches_the_plan_and_outlasts_new_files():
    desk = planned_desk(crossing())
    desk.rename("Exercise North")
    assert desk.run.view.scenario.name == "Exercise North"
    desk.add_files(uploads(crossing()))
    assert desk.scenario.name == "Exercise North"


def test_an_empty_upload_leaves_a_sample_open():
    desk = Desk()
    desk.load_sample(SAMPLES[2])
    desk.add_files([])
    assert desk.scenario.name == SAMPLES[2].title
